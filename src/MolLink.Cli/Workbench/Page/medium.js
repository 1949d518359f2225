// The medium's panel: placing the transmitter and receiver, and playing the field.
import { ask, isCancellation, superseding } from "./api.js";
import { byId } from "./dom.js";
import { paintLayer, voxelAt } from "./map.js";
import { clamp, short } from "./numbers.js";

/** @typedef {import("./map.js").Medium} Medium */

const FRAME_MILLISECONDS = 90, MOST_DECADES = 4;
/** @type {Record<string, number[]>} */
const MOVES = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowDown: [0, -1], ArrowUp: [0, 1] };
const canvas = byId("map"), layer = byId("layer"), frame = byId("frame"), play = byId("play"), note = byId("map-note");
const nextSignal = superseding();
/** @type {{medium: Medium, toml: string, set: import("./controls.js").Setter} | null} */
let shown = null;
/** @type {{times: number[], frames: (number | null)[][], unit: string, symbol: number, most: number, decades: number} | null} */
let field = null;
/** @type {number[] | null} */
let cursor = null;
let player = 0, fieldFault = "";

/** @returns {"transmitter" | "receiver"} */
const body = () => byId("bodies").querySelector(":checked").value;
const depth = () => clamp(Math.round(layer.valueAsNumber) || 1, 1, shown?.medium.voxels[2] ?? 1);

function describe() {
  if (!shown) return "This link has no lattice to show.";
  if (cursor) return `Click or Enter puts the ${body()} at (${[...cursor, depth()].join(", ")})`;
  return fieldFault || `T at (${shown.medium.transmitter.join(", ")}), R at (${shown.medium.receiver.join(", ")}). White: in another layer.`;
}

function draw() {
  const index = frame.valueAsNumber, words = describe();
  paintLayer(canvas, shown && { medium: shown.medium, z: depth(), values: field?.frames[index] ?? [], most: field?.most ?? 0, decades: field?.decades ?? 1, unit: field?.unit ?? "", cursor });
  byId("frame-time").value = field ? `Symbol ${field.symbol}, ${short(field.times[index] ?? null)} s` : "";
  frame.setAttribute("aria-valuetext", byId("frame-time").value);
  play.disabled = frame.disabled = !field;
  if (note.textContent !== words) note.title = note.textContent = words;
}

/** One log scale for all frames, as deep as the last one needs. @param {number[][]} frames */
function colourRange(frames) {
  const most = frames.flat().reduce((high, value) => Math.max(high, value), 0);
  const least = frames[frames.length - 1].reduce((low, value) => value > 0 ? Math.min(low, value) : low, most);
  return { most, decades: clamp(Math.ceil(Math.log10(most / least)) || 1, 1, MOST_DECADES) };
}

async function loadField() {
  const signal = nextSignal();
  fieldFault = "";
  draw();
  try {
    const answer = shown && await ask("field", { toml: shown.toml, z: depth() }, signal);
    const atEnd = frame.value === frame.max;
    field = answer && { ...answer, ...colourRange(answer.frames) };
    frame.max = field ? field.frames.length - 1 : 0;
    if (atEnd) frame.value = frame.max;
  } catch (error) {
    if (isCancellation(error)) return;
    field = null;
    fieldFault = /** @type {Error} */ (error).message;
  }
  draw();
}

/** @param {Medium | null} medium @param {string} toml @param {import("./controls.js").Setter} set */
export function showMedium(medium, toml, set) {
  if (medium?.voxels.join() !== shown?.medium.voxels.join()) {
    field = cursor = null;
    layer.max = medium?.voxels[2] ?? 1;
    layer.value = medium?.[body()][2] ?? 1;
  } else if (toml === shown?.toml && field) {
    return;
  }
  shown = medium && { medium, toml, set };
  loadField();
}

function place() {
  const key = shown?.medium[`${body()}Key`];
  if (key && cursor) shown?.set(key, `${key}=[${[...cursor, depth()].join(", ")}]`);
}

/** @param {number[] | null} at */
function point(at) {
  cursor = at;
  draw();
}

function pause() {
  clearInterval(player);
  player = 0;
  play.textContent = "Play";
}

play.addEventListener("click", () => {
  if (player) return pause();
  if (frame.value === frame.max) frame.value = 0;
  play.textContent = "Pause";
  player = setInterval(() => {
    frame.stepUp();
    draw();
    if (frame.value === frame.max) pause();
  }, FRAME_MILLISECONDS);
});
frame.addEventListener("input", draw);
layer.addEventListener("change", () => {
  layer.value = depth();
  loadField();
});
// A click keeps a body in its own layer unless another is chosen.
byId("bodies").addEventListener("change", () => {
  layer.value = shown?.medium[body()][2] ?? 1;
  loadField();
});
canvas.addEventListener("pointermove", (/** @type {MouseEvent} */ event) => point(shown && voxelAt(canvas, shown.medium.voxels, event)));
canvas.addEventListener("pointerleave", () => point(null));
canvas.addEventListener("blur", () => point(null));
canvas.addEventListener("click", (/** @type {MouseEvent} */ event) => {
  point(shown && voxelAt(canvas, shown.medium.voxels, event));
  place();
});
canvas.addEventListener("keydown", (/** @type {KeyboardEvent} */ event) => {
  if (!shown || !(event.key in MOVES || event.key === "Enter" || event.key === " ")) return;
  event.preventDefault();
  const { medium } = shown, from = cursor ?? medium[body()];
  if (event.key in MOVES) point(MOVES[event.key].map((step, axis) => clamp(from[axis] + step, 1, medium.voxels[axis])));
  else place();
});
new ResizeObserver(draw).observe(canvas.parentElement);

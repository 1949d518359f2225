// The circuit: a diagram of the paper's cycles, or the reactions of a user's own.
import { byId, html, svg } from "./dom.js";
import { short } from "./numbers.js";

/** @typedef {{name: string, value: number | null, unit: string}} Constant */
/** @typedef {{kind: "paper" | "front-end" | "own", constants: Constant[], reactions: {text: string, rate: string}[]}} Circuit */

const CYCLES = [
  { title: "Front-end", off: "X", on: "X*", up: "K", down: "", rows: [["a0"], ["d0", "g0"], ["g_minus"], [], ["X_T"]] },
  { title: "Threshold", off: "Y", on: "Y*", up: "K", down: "P", rows: [["a1"], ["d1", "k1"], ["a2"], ["d2", "k2"], ["P_T"]] },
  { title: "Integrator", off: "J", on: "J*", up: "X*-Y*", down: "P~", rows: [["a3"], ["d3", "k3"], ["a4"], ["d4", "k4"], ["J_T", "P_tilde_T"]] },
];
const WIDTH = 164, PITCH = 184, HEIGHT = 200, MIDDLE = WIDTH / 2;

/** @param {string} text @param {number} x @param {number} y @param {string} look */
const label = (text, x, y, look = "") => svg("text", { x, y, class: look, "text-anchor": "middle" }, text);

/** @param {string} d */
const arrow = d => svg("path", { class: "arrow", d, "marker-end": "url(#arrowhead)" });

/** @param {typeof CYCLES[number]} cycle @param {number} index @param {Constant[]} constants */
function drawCycle(cycle, index, constants) {
  /** @param {string[]} names */
  const row = names => constants.filter(constant => names.includes(constant.name))
    // The constants of a row share their unit.
    .map(({ name, value, unit }, place) => unit === "molecules" ? `${name.replace("_tilde", "~")} = ${value}` : `${name} = ${short(value)}${place === names.length - 1 ? ` ${unit}` : ""}`).join(", ");
  return svg("g", { transform: `translate(${index * PITCH})` },
    svg("rect", { class: "cycle", width: WIDTH, height: HEIGHT, rx: 6 }),
    label(cycle.title, MIDDLE, 16, "heading"),
    label(cycle.up, MIDDLE, 37, "enzyme"),
    label(cycle.off, 32, 70, "species"),
    label(cycle.on, WIDTH - 30, 70, "species"),
    arrow(`M44,55Q${MIDDLE},32 ${WIDTH - 44},55`),
    arrow(`M${WIDTH - 44},74Q${MIDDLE},97 44,74`),
    label(cycle.down, MIDDLE, 102, "enzyme"),
    ...cycle.rows.map((names, line) => label(row(names), MIDDLE, 124 + 17 * line)));
}

/** @param {Circuit} circuit */
function diagram(circuit) {
  const whole = circuit.kind === "paper", cycles = whole ? CYCLES : CYCLES.slice(0, 1);
  const words = whole ? "K activates X and Y. A molecule with both sites active turns J into J*, the output." : "K activates X.";
  return svg("svg", { viewBox: `0 0 ${(cycles.length - 1) * PITCH + WIDTH} ${HEIGHT}`, role: "img", "aria-label": words },
    svg("title", {}, words),
    svg("marker", { id: "arrowhead", viewBox: "0 0 8 8", refX: 6, refY: 4, markerWidth: 6, markerHeight: 6, orient: "auto" }, svg("path", { class: "arrowhead", d: "M0,0L8,4L0,8z" })),
    ...cycles.map((cycle, index) => drawCycle(cycle, index, circuit.constants)),
    ...(whole ? [label("+", (WIDTH + PITCH) / 2, 70, "species"), arrow(`M${PITCH + WIDTH + 2},65h16`)] : []));
}

/** @param {string} caption @param {string[][]} rows */
const table = (caption, rows) => html("table", {}, html("caption", {}, caption), ...rows.map(cells => html("tr", {}, ...cells.map(cell => html("td", {}, cell)))));

/** @param {Circuit} circuit */
export function showCircuit(circuit) {
  const reactions = () => table("Reactions", circuit.reactions.map(reaction => [reaction.text, reaction.rate]));
  const paper = () => circuit.constants.length > 0 ? diagram(circuit) : html("p", { class: "note" }, "This link has no circuit; the warning says why.");
  byId("circuit").replaceChildren(circuit.kind === "own" ? html("div", { class: "listing", tabindex: 0 }, reactions()) : paper());
  byId("constants").replaceChildren(
    table("Constants", circuit.constants.map(constant => [constant.name, `${short(constant.value, 5)} ${constant.unit}`])),
    circuit.reactions.length > 0 ? reactions() : "");
}

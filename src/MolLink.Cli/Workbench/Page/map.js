// Paints one layer of the medium.
import { clamp, short } from "./numbers.js";

/** @typedef {{voxels: number[], transmitter: number[], receiver: number[], transmitterKey: string, receiverKey: string, cells: {x: number, y: number, z: number, kind: string}[]}} Medium */
/** @typedef {{medium: Medium, z: number, values: (number | null)[], most: number, decades: number, unit: string, cursor: number[] | null}} Layer */

const MARGIN = 20, KEY_WIDTH = 84, INK = "#1d2733";
// One hue that only darkens reads alike to every eye.
const RAMP = [[240, 246, 252], [178, 212, 233], [88, 160, 206], [14, 76, 146]];
/** @type {Record<string, string>} */
const FILLS = { transmitter: "#E69F00", receiver: "#5fd3b0", interferer: "#e3a6c8", obstacle: "#6b7280" };

/** @param {number} share From 0 to 1. */
function shade(share) {
  const place = clamp(share, 0, 1) * (RAMP.length - 1), index = Math.min(Math.floor(place), RAMP.length - 2);
  return `rgb(${RAMP[index].map((part, channel) => part + (RAMP[index + 1][channel] - part) * (place - index)).join()})`;
}

/** @param {HTMLCanvasElement} canvas @param {number[]} voxels */
function layout(canvas, [nx, ny]) {
  const size = Math.min((canvas.clientWidth - MARGIN - KEY_WIDTH) / nx, (canvas.clientHeight - MARGIN) / ny);
  return { size, left: MARGIN + (canvas.clientWidth - MARGIN - KEY_WIDTH - size * nx) / 2, bottom: (canvas.clientHeight - MARGIN + size * ny) / 2 + 2 };
}

/** @param {HTMLCanvasElement} canvas @param {number[]} voxels @param {MouseEvent} event @returns {number[] | null} x and y, from 1. */
export function voxelAt(canvas, voxels, event) {
  const { size, left, bottom } = layout(canvas, voxels);
  const at = [Math.ceil((event.offsetX - left) / size), Math.ceil((bottom - event.offsetY) / size)];
  return at.every((place, axis) => place >= 1 && place <= voxels[axis]) ? at : null;
}

/** @param {CanvasRenderingContext2D} pen @param {Layer} layer @param {number} left @param {number} top @param {number} height */
function paintKey(pen, layer, left, top, height) {
  for (let row = 0; row < height; row++) {
    pen.fillStyle = shade(1 - row / height);
    pen.fillRect(left, top + row, 10, 1.5);
  }
  pen.fillStyle = INK;
  pen.textAlign = "left";
  pen.fillText(layer.unit, left, top - 14);
  for (let decade = 0; decade <= layer.decades; decade++) pen.fillText(short(layer.most / 10 ** decade, 2), left + 15, top + height * decade / layer.decades);
}

/** @param {HTMLCanvasElement} canvas @param {Layer | null} layer */
export function paintLayer(canvas, layer) {
  canvas.width = canvas.clientWidth * devicePixelRatio;
  canvas.height = canvas.clientHeight * devicePixelRatio;
  if (!layer) return;
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  const { medium, z } = layer, [nx, ny] = medium.voxels, { size, left, bottom } = layout(canvas, medium.voxels);
  /** @param {number} x @param {number} y @returns {[number, number, number, number]} */
  const box = (x, y, inset = size > 8 ? 0.5 : 0) => [left + (x - 1) * size + inset, bottom - y * size + inset, size - 2 * inset, size - 2 * inset];
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.font = `12px ${getComputedStyle(canvas).fontFamily}`;
  pen.textAlign = "center";
  pen.textBaseline = "middle";

  for (let cell = 0; cell < nx * ny; cell++) {
    const value = layer.values[cell] ?? 0;
    pen.fillStyle = shade(value > 0 ? 1 + Math.log10(value / layer.most) / layer.decades : 0);
    pen.fillRect(...box(cell % nx + 1, Math.floor(cell / nx) + 1));
  }
  for (const cell of medium.cells.filter(candidate => candidate.z === z)) {
    pen.fillStyle = FILLS[cell.kind] ?? FILLS.obstacle;
    pen.fillRect(...box(cell.x, cell.y));
  }

  pen.fillStyle = "#566372";
  for (const x of new Set([1, nx])) pen.fillText(String(x), left + (x - 0.5) * size, bottom + 10);
  for (const y of new Set([1, ny])) pen.fillText(String(y), left - 11, bottom - (y - 0.5) * size);
  if (nx > 2) pen.fillText("x", left + nx * size / 2, bottom + 10);
  if (ny > 2) pen.fillText("y", left - 11, bottom - ny * size / 2);

  pen.strokeStyle = INK;
  for (const body of /** @type {const} */ (["transmitter", "receiver"])) {
    const [x, y, own] = medium[body], centre = /** @type {const} */ ([left + (x - 0.5) * size, bottom - (y - 0.5) * size]);
    pen.setLineDash(own === z ? [] : [2, 2]);
    pen.fillStyle = own === z ? FILLS[body] : "white";
    pen.beginPath();
    pen.arc(...centre, clamp(size * 0.42, 8, 16), 0, 2 * Math.PI);
    pen.fill();
    pen.stroke();
    pen.fillStyle = INK;
    pen.fillText(body[0].toUpperCase(), centre[0], centre[1] + 1);
  }

  pen.setLineDash([]);
  pen.lineWidth = 2;
  pen.strokeStyle = "#D55E00";
  if (layer.cursor) pen.strokeRect(...box(layer.cursor[0], layer.cursor[1]));
  if (layer.most > 0) paintKey(pen, layer, left + nx * size + 16, 28, canvas.clientHeight - 54);
}

// The error-rate curves, and those pinned beside them.
import { COLOURS, DASHES, drawChart, legendEntry } from "./chart.js";
import { byId, html } from "./dom.js";
import { clamp, short } from "./numbers.js";

/** @typedef {import("./chart.js").Series} Series */
/** @typedef {{detector: string, time: number, ber: number | null, low: number | null, high: number | null, upperBound: boolean, closedForm: boolean}} Rate */

const ORDER = ["circuit", "exact", "rectified", "kappa", "active-only", "poisson", "kappa-published", "kappa-corrected"];
const LIMIT_PEN = { colour: "#333333", dash: "6 4" };
const plot = byId("rates").firstChild, legend = byId("rates-legend"), pinButton = byId("pin");
const unpin = html("button", { type: "button" }, "Clear pins");
/** @type {Series[]} */
let current = [], pinned = /** @type {Series[]} */ ([]);
let pins = 0;
/** The time that the legend reads out; null for the last. @type {number | null} */
let cursor = null;
/** @type {(pixel: number) => number} */
let timeAt = () => 0;

const times = () => current[0]?.points.map(point => point.x) ?? [];

/** @param {string} detector */
function pen(detector) {
  const index = ORDER.includes(detector) ? ORDER.indexOf(detector) : ORDER.length;
  return detector === "limit" ? LIMIT_PEN : { colour: COLOURS[index % COLOURS.length], dash: DASHES[(index + Math.floor(index / COLOURS.length)) % DASHES.length] };
}

/** The limit falls without end, so it may not squeeze the simulated curves into a corner. @param {Series[]} all */
function floor(all) {
  /** @param {Series[]} some */
  const least = some => some.flatMap(series => series.points).reduce((low, point) => Math.min(low, (point.bound ? point.high : point.y) || 1), 1);
  const simulated = all.filter(series => series.points.some(point => !point.closedForm));
  const lowest = Math.max(least(all), simulated.length > 0 ? Math.min(1e-4, least(simulated) / 10) : 1e-12);
  return 10 ** Math.min(-1, Math.floor(Math.log10(lowest) + 1e-9));
}

function draw() {
  const all = [...pinned, ...current], time = cursor ?? times().at(-1);
  timeAt = drawChart(plot, { xLabel: "Decision time (s)", yLabel: "Error rate", log: true, low: floor(all), high: 1, series: all, cursor });
  legend.replaceChildren(
    time === undefined ? "" : html("li", { class: "note" }, `At ${short(time, 6)} s`),
    ...[...current, ...pinned].map(series => {
      const point = series.points.find(candidate => candidate.x === time);
      const value = !point ? "" : point.bound ? `< ${short(point.high ?? null, 2)}` : short(point.y);
      return legendEntry(series, `${series.name} ${value}`);
    }),
    html("li", { class: "note" }, all.some(series => series.points.some(point => point.bound)) ? "95% bands; ▽ upper bound" : "95% bands"));
  unpin.hidden = pinned.length === 0;
}

/** @param {Rate[]} rates */
export function showRates(rates) {
  current = [...new Set(rates.map(rate => rate.detector))].map(name => ({
    name,
    ...pen(name),
    points: rates.filter(rate => rate.detector === name).map(rate => ({ x: rate.time, y: rate.ber, low: rate.low, high: rate.high, bound: rate.upperBound, closedForm: rate.closedForm })),
  }));
  if (cursor !== null && !times().includes(cursor)) cursor = null;
  pinButton.disabled = current.length === 0;
  draw();
}

export function pinRates() {
  pins++;
  pinned.push(...current.map(series => /** @type {Series} */ ({ ...series, name: `pin ${pins}: ${series.name}`, look: "pinned", tag: String(pins) })));
  draw();
}

/** @param {number | null} time */
function moveCursor(time) {
  cursor = time;
  draw();
}

pinButton.after(unpin);
pinButton.addEventListener("click", pinRates);
unpin.addEventListener("click", () => {
  pinned = [];
  pins = 0;
  pinButton.focus();
  draw();
});
plot.addEventListener("pointermove", (/** @type {PointerEvent} */ event) => {
  const wanted = timeAt(event.clientX - plot.getBoundingClientRect().left);
  moveCursor(times().sort((a, b) => Math.abs(a - wanted) - Math.abs(b - wanted))[0] ?? null);
});
plot.addEventListener("pointerleave", () => moveCursor(null));
plot.addEventListener("keydown", (/** @type {KeyboardEvent} */ event) => {
  const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key], all = times();
  if (step) moveCursor(all[clamp((cursor === null ? all.length - 1 : all.indexOf(cursor)) + step, 0, all.length - 1)] ?? null);
});
new ResizeObserver(() => requestAnimationFrame(draw)).observe(plot.parentElement);

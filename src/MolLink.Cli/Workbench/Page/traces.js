// One quantity against time for each symbol: its mean, its spread and some single trials.
import { COLOURS, DASHES, drawChart, legendEntry } from "./chart.js";
import { byId, html } from "./dom.js";

/** @typedef {import("./chart.js").Series} Series */
/** @typedef {{symbol: number, quantity: string, mean: (number | null)[], sd: (number | null)[], traces: (number | null)[][]}} Course */
/** @typedef {{times: number[], courses: Course[]}} Traces */

const plot = byId("traces").firstChild, quantity = byId("quantity");
/** @type {Traces} */
let shown = { times: [], courses: [] };

/** @param {Course} course @returns {Series[]} The mean comes last. */
function curves(course) {
  // Each stream sends its own symbols, so a mean over streams would show nothing.
  if (course.symbol < 0) return [{ name: "one stream", colour: COLOURS[0], points: shown.times.map((x, index) => ({ x, y: course.traces[0][index] })) }];
  const name = `symbol ${course.symbol}`, colour = COLOURS[course.symbol % COLOURS.length];
  const points = shown.times.map((x, index) => {
    const y = course.mean[index], sd = course.sd[index];
    return y === null || sd === null ? { x, y } : { x, y, low: y - sd, high: y + sd };
  });
  return [
    ...course.traces.map(trace => /** @type {Series} */ ({ name, colour, look: "faint", points: shown.times.map((x, index) => ({ x, y: trace[index] })) })),
    { name, colour, dash: DASHES[course.symbol % DASHES.length], points },
  ];
}

function draw() {
  const series = shown.courses.filter(course => course.quantity === quantity.value).flatMap(curves);
  const points = series.flatMap(curve => curve.points);
  const low = points.reduce((least, point) => Math.min(least, point.y ?? 0), 0);
  const high = points.reduce((most, point) => Math.max(most, point.high ?? point.y ?? 0), low + 1);
  drawChart(plot, { xLabel: "Time (s)", yLabel: quantity.value, low, high: high + 0.04 * (high - low), series });
  byId("traces-legend").replaceChildren(
    ...series.filter(curve => !curve.look).map(curve => legendEntry(curve, curve.name)),
    series.length > 1 ? html("li", { class: "note" }, "Band: ± sd; thin: single trials") : "");
}

/** @param {Traces} traces */
export function showTraces(traces) {
  shown = traces;
  const names = [...new Set(traces.courses.map(course => course.quantity))];
  if (names.join() !== [...quantity.options].map(option => option.value).join()) {
    quantity.replaceChildren(...names.map(name => html("option", { value: name }, name)));
    if (names.includes("J*")) quantity.value = "J*";
  }
  draw();
}

quantity.addEventListener("change", draw);
new ResizeObserver(() => requestAnimationFrame(draw)).observe(plot.parentElement);

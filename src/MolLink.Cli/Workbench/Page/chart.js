// Draws curves against time as SVG, at the size of the screen so that text stays sharp.
import { html, svg } from "./dom.js";
import { powerOfTen, short } from "./numbers.js";

/** @typedef {{x: number, y: number | null, low?: number | null, high?: number | null, bound?: boolean, closedForm?: boolean}} Point */
/** @typedef {{name: string, colour: string, dash?: string, look?: "faint" | "pinned", tag?: string, points: Point[]}} Series */
/** @typedef {{xLabel: string, yLabel: string, log?: boolean, low: number, high: number, series: Series[], cursor?: number | null}} Chart */

/** Okabe and Ito's colours, as in the saved figures. */
export const COLOURS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000"];
/** So that colour is never the only sign. */
export const DASHES = ["none", "9 3", "2 3", "9 3 2 3", "5 5", "14 4", "2 6"];
const LEFT = 54, RIGHT = 16, TOP = 8, BOTTOM = 34, BOUND_SPACING = 12;
/** A curve carries its tag where it first falls below this. */
const TAG_LEVEL = 0.05;

/** @param {number} low @param {number} high @param {number} most */
function ticks(low, high, most) {
  const rough = (high - low) / Math.max(2, most), power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find(factor => factor * power >= rough) ?? 10), first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step + 1e-9) - first + 1 }, (_, index) => (first + index) * step);
}

/** @param {Point[]} points @param {(point: Point) => boolean} keep @returns {Point[][]} The unbroken runs of points to keep. */
function runs(points, keep) {
  /** @type {Point[][]} */
  const all = [[]];
  for (const point of points) {
    if (keep(point)) all[all.length - 1].push(point);
    else all.push([]);
  }
  return all.filter(run => run.length > 0);
}

/** @param {Series} series @param {(x: number) => number} across @param {(y: number) => number} up */
function drawSeries(series, across, up) {
  /** @param {Point[]} run @param {"y" | "low" | "high"} field */
  const trace = (run, field) => run.map(point => `${across(point.x).toFixed(1)},${up(point[field] ?? 0).toFixed(1)}`).join("L");
  const known = runs(series.points, point => point.y !== null && !point.bound);
  const banded = series.look ? [] : runs(series.points, point => point.high != null && !point.bound);
  const tagged = known.flat().find((point, index, all) => (point.y ?? 0) < TAG_LEVEL || index === all.length - 1);
  let bounds = "", last = -Infinity;
  for (const point of series.points) {
    if (!point.bound || point.high == null || across(point.x) - last < BOUND_SPACING) continue;
    last = across(point.x);
    bounds += `M${last - 3.5},${up(point.high) - 3}h7l-3.5,6z`;
  }
  return svg("g", { class: series.look ?? "current", "data-name": series.name },
    svg("path", { class: "band", fill: series.colour, d: banded.map(run => `M${trace(run, "high")}L${trace([...run].reverse(), "low")}z`).join("") }),
    svg("path", { class: "line", stroke: series.colour, "stroke-dasharray": series.dash ?? "none", d: known.map(run => `M${trace(run, "y")}`).join("") }),
    // A lone point has neither line nor band, so it gets a dot and a bar.
    svg("path", { class: "dot", fill: series.colour, stroke: series.colour, d: known.filter(run => run.length === 1).map(run =>
      `M${trace(run, "y")}m-2,0a2,2 0 1 0 4,0a2,2 0 1 0 -4,0${run[0].high == null ? "" : `M${trace(run, "high")}L${trace(run, "low")}`}`).join("") }),
    svg("path", { class: "bound", stroke: series.colour, d: bounds }),
    series.tag && tagged ? svg("text", { class: "tag", x: across(tagged.x) + 5, y: up(tagged.y ?? 0) - 2 }, series.tag) : "");
}

/** @param {SVGSVGElement} target @param {Chart} chart @returns {(pixel: number) => number} The time at a distance from the left edge. */
export function drawChart(target, chart) {
  const width = Math.max(1, target.clientWidth - LEFT - RIGHT), height = Math.max(1, target.clientHeight - TOP - BOTTOM);
  const end = chart.series.reduce((most, series) => Math.max(most, series.points.at(-1)?.x ?? 0), 0) || 1;
  /** @param {number} y */
  const warp = y => chart.log ? Math.log10(Math.max(y, chart.low / 1e3)) : y;
  const low = warp(chart.low), high = warp(chart.high);
  /** @param {number} x */
  const across = x => width * x / end;
  /** @param {number} y */
  const up = y => height * (high - warp(y)) / (high - low);
  const levels = ticks(low, high, height / (chart.log ? 24 : 30)).filter(level => !chart.log || Number.isInteger(level));

  target.replaceChildren(svg("g", { transform: `translate(${LEFT},${TOP})` },
    ...ticks(0, end, width / 55).flatMap(x => [
      svg("path", { class: "grid", d: `M${across(x)},0v${height}` }),
      svg("text", { x: across(x), y: height + 15, "text-anchor": "middle" }, short(x, 6))]),
    ...levels.flatMap(level => {
      const y = up(chart.log ? 10 ** level : level);
      return [svg("path", { class: "grid", d: `M0,${y}h${width}` }), svg("text", { x: -6, y: y + 4, "text-anchor": "end" }, chart.log ? powerOfTen(level) : short(level, 6))];
    }),
    svg("text", { x: width / 2, y: height + 31, "text-anchor": "middle" }, chart.xLabel),
    svg("text", { transform: `translate(${11 - LEFT},${height / 2}) rotate(-90)`, "text-anchor": "middle" }, chart.yLabel),
    chart.cursor == null ? "" : svg("path", { class: "cursor", d: `M${across(chart.cursor)},0v${height}` }),
    // An inner svg clips what falls below the axis.
    svg("svg", { width: width + RIGHT, height: height + 1 }, ...chart.series.map(series => drawSeries(series, across, up)))));
  return pixel => end * (pixel - LEFT) / width;
}

/** @param {Series} series @param {string} text */
export const legendEntry = (series, text) => html("li", {},
  svg("svg", { class: series.look ?? "current", "aria-hidden": "true" }, svg("path", { class: "line", d: "M0,5h26", stroke: series.colour, "stroke-dasharray": series.dash ?? "none" })), text);

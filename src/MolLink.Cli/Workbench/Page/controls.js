// A slider and a number for each main parameter.
import { byId, html } from "./dom.js";
import { rounded } from "./numbers.js";

/** @typedef {{key: string, label: string, unit: string, value: number, min: number, max: number, log: boolean, whole: boolean, setting: string}} Control */
/** @typedef {(key: string, setting: string) => void} Setter */

const STEPS = 100;
/** @type {Map<string, ReturnType<typeof createRow>>} */
let rows = new Map();

/** @param {Control} control @param {Setter} set */
function createRow(control, set) {
  const id = `control-${control.key}`;
  const slider = html("input", { type: "range", min: 0, max: STEPS, "aria-label": control.label });
  const number = html("input", { type: "number", step: "any", id, required: "" });
  const unit = html("span", { class: "unit" });
  /** @param {number} value */
  const warp = value => control.log ? Math.log(value) : value;
  /** @param {number} value */
  const place = value => Math.round(STEPS * (warp(value) - warp(control.min)) / (warp(control.max) - warp(control.min))) || 0;
  /** @param {number} value */
  const choose = value => set(control.key, control.setting.replace("{}", String(value)));

  slider.addEventListener("input", () => {
    const warped = warp(control.min) + (warp(control.max) - warp(control.min)) * slider.valueAsNumber / STEPS;
    const exact = control.log ? Math.exp(warped) : warped, value = control.whole ? Math.round(exact) : rounded(exact);
    number.value = value;
    slider.setAttribute("aria-valuetext", `${value} ${control.unit}`);
    choose(value);
  });
  number.addEventListener("change", () => number.reportValidity() && choose(number.valueAsNumber));

  return {
    nodes: [html("label", { for: id, title: control.key }, control.label), slider, number, unit],
    /** @param {Control} next */
    update(next) {
      // A slider in use keeps its range and place, or it would slip from under the pointer.
      const held = document.activeElement === slider;
      control = held ? { ...next, min: control.min, max: control.max } : next;
      if (!held) slider.value = place(next.value);
      slider.setAttribute("aria-valuetext", `${next.value} ${next.unit}`);
      number.value = rounded(next.value, 4);
      unit.textContent = next.unit;
    },
  };
}

/** @param {Control[]} controls @param {Setter} set */
export function showControls(controls, set) {
  if (controls.map(control => control.key).join() !== [...rows.keys()].join()) {
    rows = new Map(controls.map(control => [control.key, createRow(control, set)]));
    byId("controls").replaceChildren(...[...rows.values()].flatMap(row => row.nodes));
  }
  for (const control of controls) rows.get(control.key)?.update(control);
}

// The choice of detectors.
import { byId, html } from "./dom.js";

/** @type {HTMLElement} */
const group = byId("detectors");
const boxes = () => [...group.querySelectorAll("input")];

export const chosenDetectors = () => boxes().filter(box => box.checked).map(box => box.value);

/** Keeps the choice while the same detectors are on offer. @param {string[]} names @param {string[]} defaults */
export function offerDetectors(names, defaults) {
  if (names.join() === boxes().map(box => box.value).join()) return;
  group.replaceChildren(...names.map(name =>
    html("label", {}, html("input", { type: "checkbox", value: name, ...(defaults.includes(name) && { checked: "" }) }), ` ${name}`)));
}

/** @param {() => void} changed */
export function onDetectors(changed) {
  group.addEventListener("change", event => {
    if (chosenDetectors().length > 0) changed();
    else /** @type {HTMLInputElement} */ (event.target).checked = true;
  });
}

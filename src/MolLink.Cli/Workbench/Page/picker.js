// The choice of scenario. Text that was edited is kept when another takes its place.
import { ask, superseding } from "./api.js";
import { byId, html } from "./dom.js";
import * as editor from "./editor.js";

const picker = byId("picker"), undo = byId("undo");
const nextSignal = superseding();
let loaded = "", choice = "";
let kept = { toml: "", choice: "" };

/** @param {string} toml */
export function replaceText(toml) {
  if (editor.text() !== loaded) {
    kept = { toml: editor.text(), choice };
    undo.hidden = false;
  }
  editor.setText(toml);
  loaded = editor.text();
  choice = picker.value;
}

/** @param {{name: string, toml: string, builtIns: string[]}} start @param {() => void} changed @param {(error: unknown) => void} failed */
export function connectPicker(start, changed, failed) {
  picker.replaceChildren(html("option", { value: "" }, start.name), html("optgroup", { label: "Built in" }, ...start.builtIns.map(name => html("option", { value: name }, name))));
  picker.addEventListener("change", () => {
    const signal = nextSignal();
    const scenario = picker.value === "" ? Promise.resolve(start) : ask(`scenario?name=${encodeURIComponent(picker.value)}`, undefined, signal);
    scenario.then(({ toml }) => replaceText(toml)).then(changed, failed);
  });
  undo.addEventListener("click", () => {
    const wanted = kept;
    undo.hidden = true;
    picker.value = wanted.choice;
    replaceText(wanted.toml);
    loaded = "";
    picker.focus();
    changed();
  });
  replaceText(start.toml);
}

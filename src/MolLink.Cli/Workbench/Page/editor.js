// The scenario's text, with line numbers, its error and its warnings.
import { byId, html } from "./dom.js";

/** @type {HTMLTextAreaElement} */
const area = byId("toml");
const lines = byId("lines"), fault = byId("fault"), notices = byId("notices");
/** @type {number | null} */
let faultyLine = null;

function numberLines() {
  const numbers = document.createDocumentFragment();
  area.value.split("\n").forEach((_, index) => numbers.append(html("div", index + 1 === faultyLine ? { class: "faulty" } : {}, String(index + 1))));
  lines.replaceChildren(numbers);
  lines.scrollTop = area.scrollTop;
}

/** @param {number} line From 1. */
function reveal(line) {
  const height = lines.firstChild.offsetHeight, top = (line - 1) * height;
  if (top < area.scrollTop || top + 2 * height > area.scrollTop + area.clientHeight) area.scrollTop = top - area.clientHeight / 2;
}

export const text = () => area.value;

/** @param {string} toml @param {boolean} follow Whether to scroll to the first line that changes. */
export function setText(toml, follow = false) {
  const before = area.value.split("\n"), top = area.scrollTop;
  area.value = toml;
  area.scrollTop = follow ? top : 0;
  numberLines();
  const changed = area.value.split("\n").findIndex((line, index) => line !== before[index]);
  if (follow && changed >= 0) reveal(changed + 1);
}

/** @param {{message: string, line?: number | null} | null} error */
export function showFault(error) {
  faultyLine = error?.line ?? null;
  fault.hidden = !error;
  fault.textContent = error?.message ?? "";
  area.setAttribute("aria-invalid", String(faultyLine !== null));
  numberLines();
  if (faultyLine && document.activeElement !== area) reveal(faultyLine);
}

/** @param {string[]} warnings */
export function showNotices(warnings) {
  notices.hidden = warnings.length === 0;
  notices.firstChild.textContent = warnings.length === 1 ? "1 warning" : `${warnings.length} warnings`;
  notices.lastChild.replaceChildren(...warnings.map(warning => html("li", {}, warning)));
}

/** @param {() => void} typed */
export const onTyping = typed => area.addEventListener("input", typed);

area.addEventListener("input", numberLines);
area.addEventListener("scroll", () => { lines.scrollTop = area.scrollTop; });
fault.addEventListener("click", () => {
  area.focus();
  if (!faultyLine) return;
  const all = area.value.split("\n"), start = all.slice(0, faultyLine - 1).reduce((sum, line) => sum + line.length + 1, 0);
  area.setSelectionRange(start, start + (all[faultyLine - 1] ?? "").length);
  reveal(faultyLine);
});

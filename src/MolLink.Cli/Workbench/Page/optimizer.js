// Runs the optimizer, and offers its result.
import { isCancellation, stream } from "./api.js";
import { byId } from "./dom.js";
import { short } from "./numbers.js";

const form = byId("optimizer"), goal = byId("goal"), value = byId("goal-value"), search = byId("search"), take = byId("take");
const note = byId("search-note"), share = byId("search-share");
/** @type {AbortController | null} */
let running = null;
let found = "";

/** @param {string} toml */
async function run(toml) {
  running = new AbortController();
  search.textContent = "Stop";
  take.disabled = true;
  share.value = 0;
  note.textContent = "Searching…";
  try {
    for await (const message of stream("optimize", { toml, [goal.value]: value.valueAsNumber, seconds: byId("seconds").valueAsNumber }, running.signal)) {
      if (message.type === "progress") {
        share.value = message.share ?? 0;
        note.textContent = `Generation ${message.generation}: an error rate of about ${short(message.ber, 2)} at ${short(message.time)} s`;
      } else if (message.type === "result") {
        found = message.toml;
        share.value = 1;
        note.textContent = message.summary.join("\n");
        take.disabled = false;
      }
    }
  } catch (error) {
    note.textContent = isCancellation(error) ? "Stopped." : /** @type {Error} */ (error).message;
  }
  running = null;
  search.textContent = "Search";
}

/** @param {() => string} text The scenario to start from. @param {(toml: string) => void} taken */
export function connectOptimizer(text, taken) {
  form.addEventListener("submit", (/** @type {Event} */ event) => {
    event.preventDefault();
    if (running) running.abort();
    else run(text());
  });
  take.addEventListener("click", () => {
    form.hidePopover();
    taken(found);
  });
}

goal.addEventListener("change", () => { value.value = goal.value === "at" ? 300 : 0.01; });

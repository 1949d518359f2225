// Joins the panels. The editor's text is the one source: every control edits it, and every panel follows it.
import { ask, isCancellation, stream, superseding } from "./api.js";
import { showCircuit } from "./circuit.js";
import { showControls } from "./controls.js";
import { chosenDetectors, offerDetectors, onDetectors } from "./detectors.js";
import { byId } from "./dom.js";
import { connectDownloads, showCommand } from "./downloads.js";
import * as editor from "./editor.js";
import { showMedium } from "./medium.js";
import { connectOptimizer } from "./optimizer.js";
import { connectPicker, replaceText } from "./picker.js";
import { pinRates, showRates } from "./rates.js";
import { showTraces } from "./traces.js";

const TYPING_PAUSE_MILLISECONDS = 250;
const status = byId("status"), trials = byId("trials"), seed = byId("seed");
const nextSignal = superseding();
/** Settings that the text does not have yet, by key. @type {Map<string, string>} */
const waiting = new Map();
let editing = false, typingTimer = 0;

const request = () => ({ toml: editor.text(), detectors: chosenDetectors(), trials: trials.valueAsNumber, seed: seed.valueAsNumber });

/** @param {"running" | "done" | "failed"} state @param {string} words */
function report(state, words) {
  status.dataset.state = state;
  status.textContent = words;
  // Screen readers wait for the last count.
  status.setAttribute("aria-busy", String(state === "running"));
}

/** @param {unknown} error */
function showFault(error) {
  if (!isCancellation(error)) editor.showFault(/** @type {Error} */ (error));
}

/** Cancels the run under way, which no longer answers the text. */
function supersede() {
  clearTimeout(typingTimer);
  report("running", "Running…");
  return nextSignal();
}

async function refresh() {
  const signal = supersede(), toml = editor.text();
  try {
    if (!trials.validity.valid || !seed.validity.valid) throw new Error("Trials must be a whole number from 1, and the seed a whole number from 0.");
    const link = await ask("describe", { toml }, signal);
    editor.showFault(null);
    editor.showNotices(link.notices);
    showControls(link.controls, set);
    offerDetectors(link.detectors, link.defaultDetectors);
    showCircuit(link.circuit);
    showMedium(link.medium, toml, set);
    let count = "";
    for await (const message of stream("run", request(), signal)) {
      if (message.type === "rates") {
        showRates(message.rates);
        document.body.classList.remove("stale");
        count = message.trials > 0 ? `${message.trials.toLocaleString("en")} trials` : "Computed without trials";
        report("running", `${count}…`);
        if (message.done && message.warnings.length > 0) editor.showNotices([...link.notices, ...message.warnings]);
      } else if (message.type === "stage") {
        const share = message.share === null ? "" : `, ${Math.floor(100 * message.share)}%`;
        report("running", `${count || "Running"}: ${message.name}${share}…`);
      } else if (message.type === "traces") {
        showTraces(message);
      } else if (message.type === "command") {
        showCommand(message.text);
      }
    }
    signal.throwIfAborted();
    report("done", count);
  } catch (error) {
    if (signal.aborted) return;
    showFault(error);
    document.body.classList.add("stale");
    report("failed", "Not run: see the error below the text");
  }
}

/** Edits go one at a time, so that none is made on text that another has replaced. @type {import("./controls.js").Setter} */
async function set(key, setting) {
  waiting.set(key, setting);
  if (editing) return;
  editing = true;
  supersede();
  let refusal = null;
  while (waiting.size > 0) {
    const toml = editor.text(), settings = [...waiting.values()];
    waiting.clear();
    try {
      const answer = await ask("set", { toml, settings });
      if (editor.text() === toml) editor.setText(answer.toml, true);
      refusal = null;
    } catch (error) {
      refusal = error;
    }
  }
  editing = false;
  const toml = editor.text();
  await refresh();
  if (refusal && editor.text() === toml) showFault(refusal);
}

editor.onTyping(() => {
  supersede();
  typingTimer = setTimeout(refresh, TYPING_PAUSE_MILLISECONDS);
});
onDetectors(refresh);
trials.addEventListener("change", refresh);
seed.addEventListener("change", refresh);
connectDownloads(request, showFault);
connectOptimizer(editor.text, toml => {
  pinRates();
  replaceText(toml);
  refresh();
});
ask("start").then(start => {
  connectPicker(start, refresh, showFault);
  return refresh();
}, showFault);

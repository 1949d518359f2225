// Takes results away: files, and the command line.
import { send } from "./api.js";
import { byId, html } from "./dom.js";

const button = byId("download"), command = byId("command");

/** @param {string} text */
export function showCommand(text) {
  command.textContent = text;
}

/** @param {() => object} request The run to save. @param {(error: unknown) => void} failed */
export function connectDownloads(request, failed) {
  button.addEventListener("click", async () => {
    const file = byId("file").value;
    button.textContent = "Preparing…";
    try {
      const address = URL.createObjectURL(await (await send("download", { ...request(), file })).blob());
      html("a", { href: address, download: file }).click();
      // The browser reads the address some time after the click.
      setTimeout(() => URL.revokeObjectURL(address), 60_000);
    } catch (error) {
      failed(error);
    }
    button.textContent = "Download";
  });
}

byId("copy").addEventListener("click", () => {
  // The selection shows what was copied, and serves where the clipboard is refused.
  getSelection()?.selectAllChildren(command);
  navigator.clipboard.writeText(command.textContent).catch(() => command.focus());
});

// Requests to `mollink serve`. docs/workbench.md lists them.

/** What the server refused, with the line of the scenario if it names one. */
export class Refusal extends Error {
  /** @param {{message: string, line?: number | null}} fault */
  constructor(fault) {
    super(fault.message);
    this.line = fault.line ?? null;
  }
}

/** @param {unknown} error */
export const isCancellation = error => error instanceof DOMException && error.name === "AbortError";

/** @param {string} path @param {object} [body] Makes it a POST. @param {AbortSignal} [signal] */
export async function send(path, body, signal) {
  const post = body && { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) };
  const response = await fetch(`/api/${path}`, { ...post, signal }).catch(error => {
    throw isCancellation(error) ? error : new Error("The workbench does not answer. Is mollink serve still running?");
  });
  if (response.ok) return response;
  const answer = await response.json().catch(() => null);
  signal?.throwIfAborted();
  throw new Refusal(answer?.error ?? { message: `The workbench answered with status ${response.status}.` });
}

/** @param {string} path @param {object} [body] @param {AbortSignal} [signal] @returns {Promise<any>} */
export async function ask(path, body, signal) {
  const answer = await (await send(path, body, signal)).json();
  signal?.throwIfAborted();
  return answer;
}

/** Gives each line of an answer as it comes. @param {string} path @param {object} body @param {AbortSignal} signal @returns {AsyncGenerator<any>} */
export async function* stream(path, body, signal) {
  const reader = /** @type {ReadableStream} */ ((await send(path, body, signal)).body).pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    const lines = (rest + part.value).split("\n");
    rest = lines.pop() ?? "";
    for (const line of lines.filter(Boolean)) {
      signal.throwIfAborted();
      const message = JSON.parse(line);
      if (message.type === "error") throw new Refusal(message);
      yield message;
    }
  }
}

/** @returns {() => AbortSignal} A source of signals, each of which cancels the one before. */
export function superseding() {
  let current = new AbortController();
  return () => {
    current.abort();
    current = new AbortController();
    return current.signal;
  };
}

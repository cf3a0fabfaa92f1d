// Fetches Pyodide and the program, starts them, and then answers each request in turn.

import { startDispatcher } from "./start-dispatcher.js";

const PATIENCE_MS = 5000;

let total = 0;
let fetched = 0;

/** @param {number} bytes */
const megabytes = (bytes) => (bytes / 1e6).toFixed(0);

/** @param {number} bytes How many more have arrived. */
function reportProgress(bytes) {
  const before = megabytes(fetched);
  fetched += bytes;
  if (bytes && megabytes(fetched) === before) return;
  postMessage({ progress: `Fetching the machine: ${megabytes(fetched)} of ${megabytes(total)} MB…` });
}

/**
 * Wait for a file. If it fails, name it, which the browser's own error may not do.
 * @template T
 * @param {string} name
 * @param {Promise<T>} loading
 */
function arrival(name, loading) {
  return loading.catch(() => {
    throw new Error(`${name} did not arrive whole; check the connection and reload`);
  });
}

/**
 * @param {string} name
 * @param {number} length The number of bytes that the build wrote.
 * @returns {Promise<[string, Uint8Array<ArrayBuffer>]>}
 */
async function download(name, length) {
  const bytes = new Uint8Array(length);
  const reader = (await fetch(name)).body?.getReader();
  let size = 0;
  for (let piece; (piece = (await reader?.read())?.value); size += piece.length) {
    bytes.set(piece, size);
    reportProgress(piece.length);
  }
  if (size !== length) throw new RangeError("the file was cut short");
  return [name, bytes];
}

async function start() {
  /** @type {Record<string, number>} */
  const sizes = await arrival("sizes.json", fetch("sizes.json").then((reply) => reply.json()));
  total = Object.values(sizes).reduce((sum, size) => sum + size);
  reportProgress(0);
  const [[{ loadPyodide }, { default: createPyodideModule }], downloads] = await Promise.all([
    Promise.all(["pyodide.js", "pyodide.asm.js"].map((name) => arrival(name, import(`./${name}`)))),
    Promise.all(Object.entries(sizes).map(([name, size]) => arrival(name, download(name, size)))),
  ]);
  const files = new Map(downloads);
  const content = (/** @type {string} */ name) => files.get(name) ?? new Uint8Array();
  postMessage({ progress: "Switching on…" });
  // Pyodide would wait for ever on a module that does not compile. Validating it takes time, so
  // that is done only once the wait has grown long.
  const validation = setTimeout(() => {
    if (self.WebAssembly?.validate(content("pyodide.asm.wasm"))) return;
    postMessage({ failure: "this browser cannot run pyodide.asm.wasm; it needs a recent WebAssembly" });
  }, PATIENCE_MS);
  // Pyodide gets the files that are here already, under a type that some hosts fail to give.
  const headers = { "Content-Type": "application/wasm" };
  self.fetch = async (url) => new Response(content(String(url).replace(/.*\//, "")), { headers });
  const indexURL = new URL(".", import.meta.url).href;
  const pyodide = await loadPyodide({ indexURL, createPyodideModule });
  clearTimeout(validation);
  const answer = startDispatcher(pyodide, content("program.zip"));
  files.clear();
  return answer;
}

/** @param {any} failure An error from Python, whose last line gives the cause. */
const lastLine = (failure) => String(failure.message).trim().split("\n").pop();

const started = start();
started.catch((failure) => postMessage({ failure: lastLine(failure) }));

onmessage = async ({ data: request }) => {
  const answer = await started.catch(() => null);
  try {
    if (answer) postMessage({ reply: answer(request) });
  } catch (failure) {
    console.error(failure);
    postMessage({ failure: `the machine failed (${lastLine(failure)}); press RESET` });
  }
};

// Fetches Pyodide and the program, starts them, and then answers each order in turn.

import { startDesk } from "./start-desk.js";

const megabytes = (bytes) => (bytes / 1e6).toFixed(0);
const AFRESH = { cache: "no-cache" }; // a cached file may be from before the site was rebuilt
let total = 0;
let fetched = 0;

function count(bytes) {
  const before = megabytes(fetched);
  fetched += bytes;
  if (bytes && megabytes(fetched) === before) return;
  postMessage({ progress: `Fetching the machine: ${megabytes(fetched)} of ${megabytes(total)} MB…` });
}

async function download([name, length]) {
  const lacking = new Error(`${name} did not arrive whole; check the connection and reload`);
  const bytes = new Uint8Array(length);
  let size = 0;
  try {
    const reader = (await fetch(name, AFRESH)).body.getReader();
    for (let piece; (piece = (await reader.read()).value); size += piece.length) {
      bytes.set(piece, size);
      count(piece.length);
    }
  } catch {
    throw lacking;
  }
  if (size !== bytes.length) throw lacking;
  return [name, bytes];
}

async function start() {
  const sizes = await (await fetch("sizes.json", AFRESH)).json();
  total = Object.values(sizes).reduce((sum, size) => sum + size);
  count(0);
  const [{ loadPyodide }, { default: createPyodideModule }, ...downloads] = await Promise.all([
    import("./pyodide.js"),
    import("./pyodide.asm.js"),
    ...Object.entries(sizes).map(download),
  ]);
  const files = new Map(downloads);
  postMessage({ progress: "Switching on…" });
  // Pyodide would wait for ever on a module that does not compile.
  if (!self.WebAssembly?.validate(files.get("pyodide.asm.wasm"))) {
    throw new Error("this browser cannot run the machine; it needs a recent WebAssembly");
  }
  // Pyodide gets what is here already, under the type that some hosts fail to give WebAssembly.
  const headers = { "Content-Type": "application/wasm" };
  self.fetch = async (url) => new Response(files.get(String(url).split("/").pop()), { headers });
  const indexURL = new URL(".", import.meta.url).href;
  const pyodide = await loadPyodide({ indexURL, createPyodideModule });
  const answer = startDesk(pyodide, files.get("program.zip"));
  files.clear();
  return answer;
}

const lastLine = (failure) => String(failure.message).trim().split("\n").pop();
const started = start();
started.catch((failure) => postMessage({ failure: lastLine(failure) }));

onmessage = async ({ data: order }) => {
  const answer = await started.catch(() => null);
  try {
    if (answer) postMessage({ reply: answer(order) });
  } catch (failure) {
    console.error(failure);
    postMessage({ failure: `the machine failed (${lastLine(failure)}); press RESET` });
  }
};

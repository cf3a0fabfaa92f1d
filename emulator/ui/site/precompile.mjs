// Node.js runs this in a folder that holds Pyodide and program.zip. It rewrites three files there.

import { readFileSync, writeFileSync } from "node:fs";
import { loadPyodide } from "./pyodide.mjs";
import { startDispatcher } from "./start-dispatcher.mjs";

const pyodide = await loadPyodide();
const answer = startDispatcher(pyodide, new Uint8Array(readFileSync("program.zip")));
const archives = pyodide.pyimport("emulator.ui.site.precompiling").archives(answer);
for (const name of ["program.zip", "python_stdlib.zip"]) {
  writeFileSync(name, archives.get(name).toJs());
}

// The lock file lists every package that Pyodide could fetch, and a site holds none of them.
const lock = JSON.parse(readFileSync("pyodide-lock.json", "utf8"));
writeFileSync("pyodide-lock.json", JSON.stringify({ ...lock, packages: {} }));

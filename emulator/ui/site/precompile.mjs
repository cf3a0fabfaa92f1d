// Run by Node in a folder that holds Pyodide and program.zip. Rewrites the two archives there.

import { readFileSync, writeFileSync } from "node:fs";
import { loadPyodide } from "./pyodide.mjs";
import { startDesk } from "./start-desk.mjs";

const pyodide = await loadPyodide();
const answer = startDesk(pyodide, new Uint8Array(readFileSync("program.zip")));
const archives = pyodide.pyimport("emulator.ui.site.precompiling").archives(answer);
for (const name of ["program.zip", "python_stdlib.zip"]) writeFileSync(name, archives.get(name).toJs());

/**
 * Unpack the program in Pyodide's home folder, and start it.
 * @param {any} pyodide
 * @param {Uint8Array} program The content of program.zip.
 * @returns {(request: string) => string} The function from a request's JSON to its reply's.
 */
export function startDispatcher(pyodide, program) {
  pyodide.unpackArchive(program, "zip");
  return pyodide.pyimport("emulator.ui.site.in_browser").start();
}

/** Unpack the program in Pyodide's home. Returns the function from an order's JSON to its reply's. */
export function startDesk(pyodide, program) {
  pyodide.unpackArchive(program, "zip");
  return pyodide.pyimport("emulator.ui.site.in_browser").start();
}

"""The console as a static site: the same page, with its Dispatcher on Pyodide in a worker.

`building` gathers the files, `folder` writes them, and `pyodide` gets Pyodide. `in_browser` and
`precompiling` run on Pyodide itself, the second by way of `node`.
page/ is laid over the console's own.
"""

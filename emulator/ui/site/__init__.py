"""Builds the console as a static site: the same page, with its Dispatcher on Pyodide in a worker.

`building` gathers the files, `folder` writes them, and `pyodide` gets Pyodide. `in_browser` runs on
Pyodide in the browser. `precompiling` runs on Pyodide too, as the site is built, and `node` starts
it. The scripts in page/ are added to the console's page, and replace any of the same name.
"""

"""The operator's console in a browser.

    page/ → server → dispatcher → page_machine → emulator.Session

The page sends requests as JSON, and `Dispatcher.answer` replies. Only `server` knows that they
travel by HTTP, so a site can run the same dispatcher inside the browser.
"""

"""The operator's console in a browser.

    page/ → server → dispatcher → page_machine → emulator.Session

The page sends orders as JSON and `Dispatcher.answer` replies.
Only `server` knows that this goes by HTTP.
"""

"""The operator's console in a browser.

    page/ → server → desk → page_machine → emulator.Session

The page sends orders as JSON and `Desk.answer` replies. Only `server` knows that this goes by HTTP.
"""

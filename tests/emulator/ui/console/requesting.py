"""Stands in for the page, and sends its requests straight to a dispatcher."""

import json

from emulator.ui.console.catalogue import CatalogueDeck
from emulator.ui.console.dispatcher import Dispatcher

SETTINGS = {"session": "a", "switches": [], "breakpoints": [], "watch": "", "opened": {}}


class Page:
    def __init__(self, text="", preparer=None, **settings):
        self.dispatcher = Dispatcher([], CatalogueDeck("deck", text), preparer)
        self.output = {"printer": "", "punch": "", "typewriter": ""}
        self.diagnostics = []
        self.loaded = self.request("load", text=text, **settings)

    def request(self, request, **details):
        reply = json.loads(
            json.dumps(self.dispatcher.answer({"request": request, **SETTINGS, **details}))
        )
        for device, text in reply.get("output", {}).items():
            self.output[device] += text
        self.diagnostics += reply.get("diagnostics", [])
        return reply

    def run(self, **details):
        while (report := self.request("run", statements=10**9, **details))["state"] == "stopped":
            pass
        return report

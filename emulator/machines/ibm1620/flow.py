"""Checks the flow of control as the 1620's compiler did."""

from emulator.cards import Place
from emulator.checker.flow import END_WITH_CONTINUE, Flow
from emulator.decks.statements import SourceStatement
from emulator.diagnostics import error, warning
from emulator.syntax import nodes
from emulator.syntax.causes import Cause
from emulator.syntax.nodes import is_command


class Flow1620(Flow):
    """Adds the 1620's rules on where a loop may end, and on statements that nothing can reach."""

    _unreachable_after: Place | None = None

    def follow(self, source: SourceStatement, node: nodes.Node | None) -> None:
        declares = isinstance(node, nodes.Declaration)
        if ending := self.close_loops(source, node):
            if is_command(node, "END"):
                message = f"{ending} ends on END, so the job stops after one pass"
                self.report(warning(source.place(), message, fix=END_WITH_CONTINUE))
            elif declares and not isinstance(node, nodes.Format):
                message = f"{ending} ends on a declaration, so it takes in the next statement too"
                self.report(warning(source.place(), message, fix=END_WITH_CONTINUE))
        if declares:
            return
        after = self._unreachable_after
        if after and node and source.number is None and not is_command(node, "END"):
            line = after.card.line
            message = f"nothing can reach this statement: it has no number, and line {line} leaves"
            fix = "number it, or take it out"
            self.report(error(source.place(), message, Cause.UNREACHABLE, fix))
        # 1620: nothing is checked after STOP or RETURN.
        leaves = isinstance(node, nodes.Branch) or is_command(node, "CALLEXIT", "CALLLINK")
        self._unreachable_after = source.place() if leaves else None

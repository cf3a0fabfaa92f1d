"""Checks the flow of control as the 7090's compiler did."""

from typing import NamedTuple

from emulator.checker.flow import END_WITH_CONTINUE, Flow
from emulator.checker.names import Names
from emulator.decks.statements import SourceStatement
from emulator.diagnostics import Report, error
from emulator.syntax import nodes
from emulator.syntax.nodes import Label, is_command

_Nest = tuple[Label, ...]  # the loops round a statement, the outermost first


class _Jump(NamedTuple):
    label: Label
    nest: _Nest


class Flow7090(Flow):
    """Finds statements that nothing can reach, and jumps into the range of a DO."""

    def __init__(self, names: Names, report: Report) -> None:
        super().__init__(names, report)
        self.must_exist: list[Label] = []  # the statements that a FREQUENCY names
        self._jumps: list[_Jump] = []
        self._nests: dict[int | None, _Nest] = {}  # by statement number
        self._declarations: set[int | None] = set()
        self._parameters: dict[Label, set[str]] = {}  # the variables that bound each loop
        self._cut_off: list[SourceStatement] = []  # those that only a jump could reach
        self._has_left = False  # whether the last statement never goes on to the next
        self._has_fault = False  # whether some statement did not parse, so its jumps are unknown

    def follow(self, source: SourceStatement, node: nodes.Node | None) -> None:
        nest = tuple(self.open_loops[: -1 if isinstance(node, nodes.Do) else None])
        self._nests[source.number] = nest
        self._has_fault |= node is None
        declares = isinstance(node, nodes.Declaration)
        ending = self.close_loops(source, node)
        if ending and (declares or is_command(node, "STOP", "RETURN", "END")):
            what = "a statement that is never run" if declares else "STOP, RETURN or END"
            message = f"{ending} cannot end on {what}"
            self.report(error(source.place(), message, fix=END_WITH_CONTINUE))
        if declares:
            self._declarations.add(source.number)
            return
        if isinstance(node, nodes.Do):
            self._check_index(node, nest)
        if isinstance(node, nodes.Branch):
            self._jumps += [_Jump(label, nest) for label in node.targets]
        if self._has_left and node and not is_command(node, "END"):
            self._cut_off.append(source)
        self._has_left = isinstance(node, nodes.Branch) or is_command(node, "STOP", "RETURN")

    def _check_index(self, do: nodes.Do, nest: _Nest) -> None:
        (place, index) = do.loop.variable
        bounds = do.loop[1:]
        self._parameters[do.last] = {each.name for each in bounds if isinstance(each, nodes.Name)}
        for outer in nest:
            if index in self._parameters.get(outer, ()):
                message = f"{index} is a parameter of the DO on line {outer.place.card.line}"
                self.report(error(place, f"{message}, so it cannot be an index inside it"))

    def finish(self) -> None:
        super().finish()
        named = {jump.label.number for jump in self._jumps}
        for source in self._cut_off:
            if source.number is None or not (source.number in named or self._has_fault):
                why = "the one before it leaves, and no GO TO or IF names it"
                message = f"nothing can reach this statement: {why}"
                self.report(error(source.place(), message, fix="take it out, or jump to it"))
        for place, number in self.must_exist:
            if number not in self._nests:
                self.report(error(place, f"no statement has the number {number}"))
        left = {
            loop
            for label, nest in self._jumps
            for loop in nest
            if loop not in self._nests.get(label.number, ())
        }
        for label, nest in self._jumps:
            entered = [loop for loop in self._nests.get(label.number, ()) if loop not in nest]
            is_from_outer_loop = nest and entered and nest[-1] in self._nests[label.number]
            if label.number in self._declarations:
                message = f"statement {label.number} only declares, and cannot be run"
                self.report(error(label.place, message))
            elif entered and (is_from_outer_loop or not (entered[-1] in left or self._has_fault)):
                place, last = entered[-1]
                message = f"this jumps into the range of the DO on line {place.card.line}"
                fix = "jump to the DO itself"
                if last == label.number and nest:
                    fix = "give the outer loop a CONTINUE of its own"
                self.report(error(label.place, message, fix=fix))

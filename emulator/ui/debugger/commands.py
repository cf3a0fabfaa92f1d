"""The debugger's commands and their replies. The docstring of each `do_` method is its help."""

import inspect
import itertools
import re
from collections.abc import Callable
from contextlib import suppress

from emulator.checker.program_units import MODE_NAMES
from emulator.diagnostics import plural
from emulator.inspector import Inspector
from emulator.session import Cells, Ending, Mistake, Number, Session, SourceStatement, State
from emulator.ui.debugger.stepping import STORES_KEPT, Debugger, Watch
from emulator.ui.explain.steps import worked
from emulator.ui.numerals import as_constant, with_stored_digits
from emulator.ui.pictures import card_as_text
from emulator.ui.timing import time_report

COMMANDS = (
    "step", "next", "explain", "finish", "continue", "break", "watch", "delete", "print",
    "set", "switch", "where", "list", "card", "time", "restart", "help", "quit",
)  # fmt: skip
_OTHER_NAMES = {
    **{name[0]: name for name in COMMANDS if name not in ("set", "switch", "where", "card")},
    **dict.fromkeys(("bt", "backtrace"), "where"),
    **dict.fromkeys(("run", "start"), "continue"),
    "?": "help",
    "exit": "quit",
    "unwatch": "delete",
}
_REPEATABLE = ("step", "next", "explain")
_TAKE_NOTHING = ("finish", "continue", "where", "time", "restart")
_CARDS_EACH_SIDE = 5
_INTEGER = r"[-+]?[0-9]+"
_REAL = r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([Ee][-+]?[0-9]{1,3})?"
_HALTS = {
    State.PAUSED: "Halted at a PAUSE. Set the switches, then continue.",
    State.WAITING: "ACCEPT is still waiting for its line.",
    State.BREAKPOINT: "Breakpoint.",
}
_ENDINGS = {
    Ending.EXIT: "The job has ended.",
    Ending.STOP: "The job has ended, at a STOP.",
    Ending.OUT_OF_CARDS: "The job has ended: the cards ran out.",
    Ending.FAULT: "The job has ended in an error.",
}


class DebuggerCommands:
    """Obeys the user's commands. `start` loads the deck afresh, and `show` prints reply lines."""

    def __init__(self, start: Callable[[], Debugger], show: Callable[..., None]) -> None:
        self._start = start
        self._show = show
        self._breakpoints: dict[tuple[str, int], SourceStatement] = {}
        self._repeatable_line = ""
        self.debugger = start()
        self.has_quit = False
        self._show_place()

    @property
    def _session(self) -> Session:
        return self.debugger.session

    @property
    def _inspector(self) -> Inspector:
        return self._session.inspector

    def obey(self, line: str, repeat_if_empty: bool = False) -> None:
        """Carry out one command line, or raise `Mistake` if it is wrong.

        With `repeat_if_empty`, an empty line repeats the last step, next or explain.
        """
        line = line.strip() or (self._repeatable_line if repeat_if_empty else "")
        if line and not line.startswith("#"):
            word, *rest = line.split(maxsplit=1)
            name = _command_name(word)
            if rest and name in _TAKE_NOTHING:
                raise Mistake(f"{name} takes nothing after it")
            self._repeatable_line = line if name in _REPEATABLE else ""
            self.debugger.interrupted = False
            getattr(self, f"do_{name}")("".join(rest))

    def do_step(self, words: str) -> None:
        """step [N]: Run one statement, or N, and show what each sets.

        It goes into a subprogram that is called. At a terminal, an empty line repeats it.
        """
        self._steps(words, over=False)

    def do_next(self, words: str) -> None:
        """next [N]: Like step, but run any subprogram to its RETURN."""
        self._steps(words, over=True)

    def do_explain(self, words: str) -> None:
        """explain [N]: Like next, and show the digits of each operation."""
        self._steps(words, over=True, explaining=True)

    def do_finish(self, words: str) -> None:
        """finish: Run until this subprogram returns."""
        if len(self.debugger.frames()) < 2:
            raise Mistake("no subprogram is running; use continue")
        self._move(self.debugger.finish)

    def do_continue(self, words: str) -> None:
        """continue: Run to a breakpoint, a watched change, a PAUSE or the end.

        At a terminal, Ctrl-C stops the machine between two statements.
        """
        self._move(self.debugger.go)

    def do_break(self, words: str) -> None:
        """break [PLACE]: Stop before a statement: 40, card 12, or a subprogram.

        break 40               statement number 40, in this unit if it has one
        break HERON:10         statement number 10 in the subprogram HERON
        break HERON            the first statement of HERON
        break card 12          line 12 of this unit's file
        break prog.f:12        line 12 of another file
        break                  list the breakpoints
        """
        statements = list(self._breakpoints.values())
        if words:
            statements = [self._statement(words)]
            self._breakpoints[statements[0].start] = statements[0]
        for statement in statements:
            self._show(f"Will stop at {_placed(statement)}")
        if not statements:
            self._show("There are no breakpoints.")

    def do_watch(self, words: str) -> None:
        """watch [NAME...]: Stop when a variable, an element or an array changes.

        A subscript is worked out once, now. With no name, list what is watched.
        """
        watches = self.debugger.watches
        named = [Watch(cells) for cells in self._cells(words)]
        watches += {str(w): w for w in named if str(w) not in map(str, watches)}.values()
        for watch in named or watches:
            self._show(f"Watching {str(watch).removeprefix(f'{self._inspector.unit.name}:')}")
        if not watches:
            self._show("Nothing is watched.")

    def do_delete(self, words: str) -> None:
        """delete [WHAT]: Remove a breakpoint or a watch, or all of them.

        Name it as it was set: delete 40, delete card 12, delete SUM.
        """
        watches = self.debugger.watches
        before = len(watches) + len(self._breakpoints)
        if not words:
            watches.clear()
            self._breakpoints.clear()
        with suppress(Mistake):
            self._breakpoints.pop(self._statement(words).start, None)
        unwanted = [words.upper(), f"{self._inspector.unit.name}:{words.upper()}"]
        with suppress(Mistake):
            unwanted += [str(Watch(cells)) for cells in self._cells(words)]
        watches[:] = [watch for watch in watches if str(watch) not in unwanted]
        removed = before - len(watches) - len(self._breakpoints)
        if words and not removed:
            raise Mistake(f"{words} is not a breakpoint, and is not watched")
        self._show(f"Removed {removed}.")

    def do_print(self, words: str) -> None:
        """print [NAME...]: Show values and their stored digits; by default, all.

        print X N        two variables
        print A(I+1)     an element
        print A          a whole array
        print MAIN:X     a variable of another unit
        """
        for cells in self._cells(words):
            self._show_cells(cells)
        if not words:
            unit = self._inspector.unit
            for name, variable in self._inspector.unit_variables(unit).items():
                if isinstance(values := variable.value, list):
                    count = sum(value is not None for value in values)
                    self._show(f"{name} is an array of {len(values):,}, with {count:,} set")
                else:
                    self._show(self._valued(name, values))

    def do_set(self, words: str) -> None:
        """set NAME=VALUE: Store a number in a variable or an element.

        It is cut to length as a constant would be: set X=2.5, set A(I)=-1.E6, set MAIN:N=7.
        """
        name, _, value = "".join(words.split()).partition("=")
        if not name or not value:
            raise Mistake("give a name and a number, as in: set X=2.5")
        cells = self._inspector.find_cells(name)
        if len(cells.indexes) > 1:
            raise Mistake(f"{cells.name} is an array; set one element at a time")
        if not re.fullmatch(_REAL if cells.variable.symbol.real else _INTEGER, value):
            mode = MODE_NAMES[cells.variable.symbol.real]
            raise Mistake(f"{cells.name} is {mode}, and {value} is not")
        self._session.set(name, value)
        for watch in self.debugger.watches:
            watch.changes()  # discard this change, so that it does not trigger the watch
        self._show_cells(cells)

    def do_switch(self, words: str) -> None:
        """switch [N [on|off]]: Flip or set a sense switch, and show them all."""
        session = self._session
        machine = self._inspector.machine.description
        switches = machine.switches
        if words:
            setting = re.fullmatch(r"([0-9])\s*(on|off)?", words.lower())
            if not setting or (number := int(setting[1])) not in switches:
                raise Mistake(f"the switches are 1 to {switches[-1]}, as in: switch 3 on")
            on = setting[2] == "on" if setting[2] else not session.switch(number)
            session.set_switch(number, on)
        states = (f"{n} {'ON' if session.switch(n) else 'off'}" for n in switches)
        self._show(f"Sense switches: {', '.join(states)}")
        if lights := [f"{n} {'ON' if session.light(n) else 'off'}" for n in machine.lights]:
            self._show(f"Sense lights: {', '.join(lights)}")

    def do_where(self, words: str) -> None:
        """where: Show the call stack, with the main program first."""
        for unit, statement, _ in self.debugger.frames():
            self._show(f"{unit.name:6}  {_placed(statement)}")

    def do_list(self, words: str) -> None:
        """list [PLACE]: Show the cards around this statement, or another.

        The next statement is marked >, and a breakpoint *. A PLACE is as for break.
        """
        path, centre = (self._statement(words) if words else self._here()).start
        source = {
            c.line: c for cs in self._inspector.deck.source_cards for c in cs if c.path == path
        }
        for line in range(centre - _CARDS_EACH_SIDE, centre + _CARDS_EACH_SIDE + 1):
            if card := source.get(line):
                stop = "*" if (path, line) in self._breakpoints else " "
                arrow = ">" if (path, line) == self._here().start else " "
                self._show(f"{stop}{arrow}{line:4}  {card.typed.expandtabs(6)}".rstrip())

    def do_card(self, words: str) -> None:
        """card [PLACE]: Draw this statement's cards, or another's, with the holes."""
        for card in (self._statement(words) if words else self._here()).cards:
            self._show(*card_as_text(card).splitlines())

    def do_time(self, words: str) -> None:
        """time: Show how long the real machine would have taken so far."""
        if not (clock := self._session.clock):
            raise Mistake(f"the {self._inspector.machine.name} has no clock here")
        self._show(*time_report(clock))

    def do_restart(self, words: str) -> None:
        """restart: Load the deck again, keeping breakpoints and watches.

        The sense switches go back to where the command line put them.
        """
        watches = self.debugger.watches
        self.debugger = self._start()
        self.debugger.watch_again(watches)
        self._show_place()

    def do_help(self, words: str) -> None:
        """help [COMMAND]: List the commands, or say more of one."""
        for name in [_command_name(words)] if words else COMMANDS:
            summary, *more = (inspect.getdoc(getattr(self, f"do_{name}")) or "").splitlines()
            usage, _, purpose = summary.partition(": ")
            self._show(f"{usage:21}{purpose}", *(more if words else ()))
        if not words:
            self._show("A first letter will do, except for set, switch, where and card.")

    def do_quit(self, words: str) -> None:
        """quit: Leave the debugger, as the end of the input does."""
        self.has_quit = True

    def _steps(self, words: str, over: bool, explaining: bool = False) -> None:
        if words and not re.fullmatch("0*[1-9][0-9]{0,8}", words):
            raise Mistake(f"{words} is not a number of statements")
        for _ in range(int(words or 1)):
            if not self._move(lambda: self.debugger.step(over, explaining)):
                break

    def _move(self, run: Callable[[], bool | None]) -> bool:
        """Call `run` to advance the program, and show what it did and where it stopped.

        Return True if `run` did, which means that nothing cut a step short.
        """
        debugger = self.debugger
        if self._session.state is State.ENDED:
            raise Mistake("the job has ended; restart runs it again")
        numbers = self._inspector.numbers
        held_back = self._inspector.pending("printer")
        self._inspector.breakpoints.clear()
        self._inspector.breakpoints.update(self._breakpoints)
        is_undisturbed = run()
        if (line := self._inspector.pending("printer")) and line != held_back:
            self._show(f"The printer is on this line, and may yet overprint it: {line.strip()}")
        for number, step in enumerate(debugger.steps, 1):
            self._show(f"  Operation {number}: {step}")
            self._show(*(f"     {line}" for line in worked(step, numbers)))
        for name, value in debugger.stores:
            self._show(f"    {self._valued(name, value)}")
        if debugger.store_count > STORES_KEPT:
            self._show(f"    and {debugger.store_count - STORES_KEPT:,} more")
        for name, before, after in debugger.changes[:STORES_KEPT]:
            was = "unset" if before is None else as_constant(before)
            self._show(f"{name} has changed from {was} to {self._digits(after)}")
        if len(debugger.changes) > STORES_KEPT:
            self._show(f"and {plural(len(debugger.changes) - STORES_KEPT, 'more change')}")
        self._show_place()
        return bool(is_undisturbed)

    def _show_place(self) -> None:
        session = self._session
        lost = self.debugger.lost_watches
        while lost:
            self._show(f"{lost.pop(0)} is not in core now, and is no longer watched.")
        if session.state is State.ENDED:
            self._show(
                _ENDINGS[self._inspector.ending]
                if self._inspector.ending
                else "The job was abandoned."
            )
            return
        if session.state in _HALTS:
            self._show(_HALTS[session.state])
        elif self.debugger.interrupted:
            self._show(" Stopped.")  # after the terminal's own ^C
        self._show(f"> {_placed(self._here())}")

    def _show_cells(self, cells: Cells) -> None:
        """Show each value. Neighbouring elements that are not set share one line."""
        name = cells.variable.symbol.element_name
        pairs = zip(cells.indexes, cells.values(), strict=True)
        for is_unset, group in itertools.groupby(pairs, key=lambda pair: pair[1] is None):
            run = list(group)
            if is_unset and len(run) > 1:
                self._show(f"{name(run[0][0])} to {name(run[-1][0])} are not set")
            else:
                self._show(*(self._valued(name(index), value) for index, value in run))

    def _valued(self, name: str, value: Number | None) -> str:
        return f"{name} is not set" if value is None else f"{name} = {self._digits(value)}"

    def _digits(self, value: Number | None) -> str:
        return with_stored_digits(value, self._inspector.numbers)

    def _cells(self, words: str) -> list[Cells]:
        names = re.findall(r"[^\s,(]*\s*\([^)]*\)?[^\s,]*|[^\s,]+", words)
        return [self._inspector.find_cells("".join(name.split())) for name in names]

    def _here(self) -> SourceStatement:
        frames = self.debugger.frames()
        return frames[-1].statement if frames else self._statement("MAIN")

    def _statement(self, words: str) -> SourceStatement:
        is_file_and_line = re.fullmatch(r"(?!(?i:card) ).*[./\\-].*:[0-9]+", words)
        return self._inspector.find_statement(f"card {words}" if is_file_and_line else words)


def _command_name(word: str) -> str:
    word = word.lower()
    names = [name for name in COMMANDS if name.startswith(_OTHER_NAMES.get(word, word))]
    if len(names) != 1:
        raise Mistake(f"there is no command {word}; help lists them")
    return names[0]


def _placed(statement: SourceStatement) -> str:
    return f"{statement.cards[0].where}: {statement}"

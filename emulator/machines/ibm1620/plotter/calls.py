"""CALL PLOT, CALL CHAR and CALL POINT, as a program makes them."""

from decimal import Decimal

from emulator.diagnostics import Fault, plural
from emulator.machines.ibm1620.devices import Plotter, Typewriter
from emulator.machines.ibm1620.formatted import Output, Services
from emulator.machines.ibm1620.numbers import Number
from emulator.machines.ibm1620.plotter import labels
from emulator.machines.ibm1620.plotter.plot import Plot
from emulator.syntax.nodes import Format

_TURNING_MILLISECONDS = 12_000  # CHAR turned its letters by rewriting its table of shapes


class _Label:
    """A stand-in output device that collects the text which CALL CHAR's FORMAT produces."""

    name = "plotter"
    width = Typewriter.width
    cost = Typewriter.cost

    def __init__(self) -> None:
        self.records: list[str] = []
        self.messages = ""

    def put(self, record: str) -> None:
        self.records.append(record)

    def put_message(self, message: str, card: str) -> None:
        self.messages += message


class PlotterCalls:
    """Checks the arguments of the three plotter subroutines, and carries them out."""

    def __init__(self, services: Services) -> None:
        self._services = services
        self._typewriter = services.devices[Typewriter]
        self._pen = services.devices[Plotter].pen
        self._plot = Plot(self._pen, services.arithmetic)
        self._is_turned = False

    def plot(self, _: Format | None, *arguments: Number) -> None:
        """Carry out CALL PLOT."""
        self._plot(*arguments)

    def char(self, layout: Format, *arguments: Number) -> None:
        """Carry out CALL CHAR, which draws its items as text. `layout` is the FORMAT after it."""
        match arguments:
            case (int(count), Decimal() as size, int(way), *items) if count == len(items):
                pass
            case (int(count), Decimal(), int(), *items):
                raise Fault(f"CHAR is told of {plural(count, 'item')}, but is given {len(items)}")
            case _:
                raise Fault("CHAR takes an integer, a real and an integer: N, SIZE and IWAY")
        if words := labels.refusal(size):
            self._typewriter.line(words)
            return
        text = self._label(layout, items)
        is_turned = way % 10 != 0
        if is_turned != self._is_turned and (clock := self._services.devices.clock):
            clock.spend(_TURNING_MILLISECONDS)
        self._is_turned = is_turned
        labels.draw_text(self._pen, text.rstrip(" "), size, is_turned)

    def _label(self, layout: Format, items: list[Number]) -> str:
        label = _Label()
        output = Output(self._services, label, layout, "CHAR")
        for item in items:
            if not output.put_on_this_record(item):
                break  # 1620: items left at the FORMAT's end are dropped
        else:
            output.finish()
        if len(label.records) > 1:
            raise Fault("CHAR draws one line; a / in its FORMAT sent the first to the tape punch")
        if output.has_overrun:
            raise Fault(f"CHAR draws at most {label.width} columns")
        self._typewriter.type_on(label.messages)
        return label.records[0]

    def point(self, _: Format | None, *arguments: Number) -> None:
        """Carry out CALL POINT."""
        match arguments:
            case (int(style), Decimal() as size, int(times), int(dot)):
                arithmetic = self._services.arithmetic
                type_line = self._typewriter.line
                labels.draw_symbols(self._pen, arithmetic, type_line, style, size, times, dot)
            case _:
                raise Fault(
                    "POINT takes an integer, a real and two integers: ISTYLE, SIZE, ITIMES and IDOT"
                )

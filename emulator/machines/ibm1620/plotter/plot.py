"""CALL PLOT: scales, axes, grids and points."""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from emulator import limits
from emulator.diagnostics import Fault, plural
from emulator.machines.ibm1620.arithmetic import Arithmetic
from emulator.machines.ibm1620.numbers import Number, shift
from emulator.machines.ibm1620.plotter.pen import STEPS_PER_INCH, Pen

_CROSS = ((0, 2), (0, -4), (0, 2), (2, 0), (-4, 0), (2, 0))
_GAP_BETWEEN_PLOTS = 250
_REACH = 100 * STEPS_PER_INCH  # PLOT counts steps in four digits

# These are the codes that a program gives as PLOT's first argument.
_AXES = 1
_GRID = 101
_SCALES_ONLY = 201
_MARK_POINT = 0
_MARK_AND_LIFT = 9
_GO_AND_LOWER = 90
_LIFT_AND_GO = 98
_LIFT = 99
_NEW_ORIGIN = 8
_NEXT_PLOT = 7

_POINT = ("X", "Y")
_SCALES = ("XMIN", "XMAX", "XL", "XD", "YMIN", "YMAX", "YL", "YD")
_ARGUMENTS = {
    **dict.fromkeys((_AXES, _GRID, _SCALES_ONLY), _SCALES),
    **dict.fromkeys((_MARK_POINT, _MARK_AND_LIFT, _GO_AND_LOWER, _LIFT_AND_GO), _POINT),
    **dict.fromkeys((_LIFT, _NEW_ORIGIN, _NEXT_PLOT), ()),
}


class _Scale(NamedTuple):
    """One axis: its range of values, its length, and the interval between its ticks."""

    least: Decimal
    most: Decimal
    inches: Decimal
    interval: Decimal
    inches_per_unit: Decimal


def _action(code: int) -> int:
    """Return the documented PLOT code that `code` acts as, or raise `Fault` if there is none.

    1620: PLOT looks at single digits of its code, so many codes act as one.
    """
    if code in _ARGUMENTS:
        return code
    if code > 0 and code % 100 == _AXES:
        return _AXES
    if 10 <= code < 90 and code % 10 in (_MARK_POINT, _MARK_AND_LIFT):
        return code % 10
    if code > 90:
        return _LIFT
    raise Fault(f"PLOT has no code {code}", f"use {', '.join(map(str, sorted(_ARGUMENTS)))}")


class Plot:
    """The subroutine PLOT, with what it remembers from call to call.

    1620: PLOT keeps its own record of where the pen is, and CHAR and POINT do not update that.
    """

    def __init__(self, pen: Pen, arithmetic: Arithmetic) -> None:
        self._pen = pen
        self._arithmetic = arithmetic
        self._scales: tuple[_Scale, _Scale] | None = None
        self._x = self._y = 0
        self._height = 0  # the y of the last place visited, at which an x axis is drawn
        self._width = 0  # the length of the x axis
        self._lifted = False
        self._omit_mark = False
        self._has_new_origin = True

    def __call__(self, *arguments: Number) -> None:
        if not arguments or not isinstance(arguments[0], int):
            raise Fault("PLOT's first argument must be an integer, the code for what to do")
        action = _action(arguments[0])
        reals = _reals(arguments[0], _ARGUMENTS[action], arguments[1:])
        if action == _LIFT:
            self._lift()
        elif action == _NEW_ORIGIN:
            self._height = 0
            self._omit_mark = True
            self._move_origin()
        elif action == _NEXT_PLOT:
            self._next_plot()
        elif len(reals) == len(_POINT):
            self._point(action, *reals)
        else:
            self._axes(action, self._scale("X", *reals[:4]), self._scale("Y", *reals[4:]))

    def _point(self, action: int, x: Decimal, y: Decimal) -> None:
        x_scale, y_scale = self._scales_set()
        place = self._place(x, x_scale), self._place(y, y_scale)
        if action == _LIFT_AND_GO:
            self._lift()
            self._go(*place)
            self._omit_mark = False
        else:
            self._omit_mark |= action == _GO_AND_LOWER
            self._visit(*place, end_up=action == _MARK_AND_LIFT)

    def _next_plot(self) -> None:
        """Move on to fresh paper, and put the origin there."""
        self._scales_set()
        self._width += _GAP_BETWEEN_PLOTS
        self._pen.lift()  # 1620: PLOT does not record this lift
        self._omit_mark = True
        self._visit(self._width, 0)  # so the pen leaves a dot here only after an earlier lift
        self._move_origin()

    def _move_origin(self) -> None:
        self._x = self._y = 0
        self._has_new_origin = True
        self._lift()

    def _axes(self, action: int, x_scale: _Scale, y_scale: _Scale) -> None:
        self._scales = x_scale, y_scale
        self._pen.lower()
        self._omit_mark = True
        xs = list(self._ticks("X", x_scale))
        if self._has_new_origin and xs:
            self._width = xs[0]
            self._has_new_origin = False
        # 1620: without a new origin, the x axis lies at the height of the last point.
        ticks = [(x, self._height) for x in xs]
        self._tick(action, ticks, across=(0, self._steps(y_scale.inches)))
        ticks = [(0, y) for y in (0, *self._ticks("Y", y_scale))]
        self._tick(action, ticks, across=(self._width, 0))
        self._lift()

    def _ticks(self, axis: str, scale: _Scale) -> Iterator[int]:
        """Yield each tick's position along an axis, in steps.

        1620: ticks are counted from the far end of the axis.
        """
        value = scale.most
        for _ in range(limits.AXIS_TICKS):
            if (place := self._place(value, scale)) < 0:
                return
            yield place
            value = self._arithmetic.subtract(value, scale.interval)
        message = f"the {axis} axis has more than the limit of {limits.AXIS_TICKS:,} ticks"
        raise Fault(message, f"make {axis}D larger")

    def _tick(self, action: int, places: list[tuple[int, int]], across: tuple[int, int]) -> None:
        """Draw one axis: a cross at each of `places` or, for a grid, a line of length `across`."""
        way = 1
        for x, y in places:
            if action == _SCALES_ONLY:
                self._height = y
            elif action == _AXES:
                self._visit(x, y)
            else:
                self._go(x, y)
                self._line(way * across[0], way * across[1])
                way = -way
        if way < 0:
            self._line(-across[0], -across[1])

    def _visit(self, x: int, y: int, end_up: bool = False) -> None:
        """Move the pen to (x, y) and draw a small cross there, unless `_omit_mark` is set.

        With `end_up`, the pen is lifted after the cross.
        """
        pen = self._pen
        self._go(x, y)
        if self._lifted:
            pen.lower()
        self._lifted = end_up
        if self._omit_mark:  # 1620: the pen then stays down, even for code 9
            self._omit_mark = False
            return
        for dx, dy in _CROSS:
            pen.line(dx, dy)
        if end_up:
            pen.lift()
        else:
            pen.lower()

    def _go(self, x: int, y: int) -> None:
        if (farthest := max(abs(x), abs(y))) >= _REACH:
            raise Fault(
                f"this place is {farthest / STEPS_PER_INCH:,.6g} inches from the origin,"
                " and PLOT could not count to 100",
                "keep the point within the scales",
            )
        self._line(x - self._x, y - self._y)
        self._x, self._y = x, y
        self._height = y

    def _line(self, dx: int, dy: int) -> None:
        if abs(dx) + abs(dy) >= _REACH:
            raise Fault(
                f"this line goes {(abs(dx) + abs(dy)) / STEPS_PER_INCH:,.6g} inches, along and"
                " across together, and PLOT could not count to 100"
            )
        self._pen.line(dx, dy)

    def _lift(self) -> None:
        self._pen.lift()
        self._lifted = True

    def _scales_set(self) -> tuple[_Scale, _Scale]:
        if self._scales is None:
            raise Fault("PLOT has no scales yet", f"first CALL PLOT(201,{','.join(_SCALES)})")
        return self._scales

    def _scale(
        self, axis: str, least: Decimal, most: Decimal, inches: Decimal, interval: Decimal
    ) -> _Scale:
        for name, value in (("L", inches), ("D", interval)):
            if not value or value < 0:
                raise Fault(f"PLOT needs {axis}{name} above zero, and it is {value}")
        span = self._arithmetic.subtract(most, least)
        if not span or span < 0:
            raise Fault(
                f"PLOT needs {axis}MAX above {axis}MIN, and they are {most} and {least};"
                " the 1620 went on making ticks"
            )
        return _Scale(least, most, inches, interval, self._arithmetic.divide(inches, span))

    def _place(self, value: Decimal, scale: _Scale) -> int:
        offset = self._arithmetic.subtract(value, scale.least)
        return self._steps(self._arithmetic.multiply(offset, scale.inches_per_unit))

    def _steps(self, inches: Decimal) -> int:
        """Convert inches to steps of the pen.

        1620: the value is nudged upward and then cut, so .99999999 is 100 steps and -1. is -99.
        """
        if not inches:
            return 0
        mantissa, exponent = self._arithmetic.precision.unpack(inches)
        if inches.is_signed():
            return -shift(mantissa - 5, exponent - 6)
        return shift(mantissa + 5, exponent - 6)


def _reals(code: int, names: tuple[str, ...], values: tuple[Number, ...]) -> list[Decimal]:
    """Return PLOT's arguments after the code. Raise `Fault` unless each name has one real."""
    if len(values) != len(names):
        raise Fault(
            f"PLOT with code {code} takes {plural(len(names) + 1, 'argument')},"
            f" but is given {len(values) + 1}",
            f"write CALL PLOT({','.join((str(code), *names))})",
        )
    for name, value in zip(names, values, strict=True):
        if isinstance(value, int):
            raise Fault(f"PLOT takes a real for {name}, but is given the integer {value}")
    return [value for value in values if isinstance(value, Decimal)]

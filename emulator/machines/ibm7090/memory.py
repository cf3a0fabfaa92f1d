"""The one array that holds all of a running 7090 program's state, and the fixed cells at its start.

The program's own storage follows those cells. After it come three tables, whose sizes depend on the
program. The methods here are in the subset of Python that `emulator.native` compiles.
"""

from collections.abc import Callable, MutableSequence

# Address 0 is the translator's NOWHERE.
HERE = 1  # the `Origin.number` of the running statement
FUEL = 2  # how many more lines may run before the pages return, so that the time can be checked
OVERFLOW = 3
DIVIDE_CHECK = 4
LIGHTS = 5  # bit n is set while sense light n is on
LEFT_AS_BITS = 6  # whether the function that has just returned ended with a B card
WARNED = 7  # the start of a table by statement, with a bit for each kind of warning given there
EXTENTS = 8  # the start of a table by address, with the bounds of a dummy array that starts there
STRAYS = 9  # the start of the table of out-of-range subscripts that `Control.stray` keeps
BUFFERED = 10  # how many words the buffer holds
TAKEN = 11  # how many of those an input list has taken
SWITCHES_KNOWN = 12  # bit n is set while sense switch n can be read from the next cell
SWITCHES_ON = 13  # bit n is set if sense switch n is known to be on
BUFFER = 14  # values on their way to or from a device, so that one call of Python moves many
BUFFER_SIZE = 256
FIRST_FREE = BUFFER + BUFFER_SIZE

# The kinds of warning. `advice.py` has the message for each.
(
    REAL_OVERFLOW,
    REAL_DIVIDED_BY_ZERO,
    IMPROPER_DIVISOR,
    INTEGER_DIVIDED_BY_ZERO,
    INTEGER_DIVIDED_BY_ZERO_FURTHER,
    REMAINDER_BY_ZERO,
    ZERO_TO_A_POWER,
    INTEGER_WRAPS,
    POWER_WRAPS,
    REAL_WRAPS,
    ROOT_OF_NEGATIVE,
    POWER_OF_NEGATIVE,
    LOGARITHM_OF_ZERO,
    LOGARITHM_OF_NEGATIVE,
    IMPROPER_LOGARITHM,
    ANGLE_TOO_LARGE,
    POWER_HALTS,
    PRODUCT_REORDERED,
    SECOND_RETURN,
    STEP_OF_ZERO,
    COUNT_WRAPS,
    INDEX_SPENT,
    SIGN_LOST,
    ROUNDS_LOST,
    OUTSIDE_DIMENSION,
    EMPTY_LOOP_IN_NEST,
    CHANGE_MISSED,
    LIMIT_MISSED,
) = range(28)


class Memory:
    """Holds a running 7090 program's words, and passes on its warnings.

    `words` is a list while the program runs as Python, and WebAssembly's memory after that.
    `report` is given the kind of a warning, and two numbers that its message may use.
    """

    def __init__(self, report: Callable[[int, int, int], None]) -> None:
        self.words: MutableSequence[int] = [0] * FIRST_FREE
        self.report = report

    def warn(self, kind: int, first: int, second: int) -> None:
        """Report a warning, unless the running statement has already drawn one of its kind."""
        if not self.words[self.words[WARNED] + self.words[HERE]] >> kind & 1:
            self.report(kind, first, second)

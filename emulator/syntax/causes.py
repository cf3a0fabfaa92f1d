"""The kinds of mistake in a source program.

A stage puts one in a diagnostic's `ibm`, and the machine's `wordings` turn it into what its own
compiler said.
"""

from enum import StrEnum, auto


class Cause(StrEnum):
    ARRAY_OR_VARIABLE = auto()
    BAD_ARGUMENTS = auto()
    BAD_CALL = auto()
    BAD_COMMON = auto()
    BAD_DIMENSION = auto()
    BAD_DO = auto()
    BAD_DUMMIES = auto()
    BAD_EQUIVALENCE_NAME = auto()
    BAD_EXPRESSION = auto()
    BAD_FORMAT = auto()
    BAD_JUMP = auto()
    BAD_LEFT_SIDE = auto()
    BAD_LIST = auto()
    BAD_NESTING = auto()
    BAD_PUNCTUATION = auto()
    BAD_REAL = auto()
    BAD_SELECTOR = auto()
    BAD_SUBSCRIPT = auto()
    BAD_SWITCH = auto()
    COMMON_TWICE = auto()
    DO_ENDS_EARLIER = auto()
    DO_ENDS_ON_JUMP = auto()
    DUMMY_IN_EQUIVALENCE = auto()
    FORMAT_NOT_NAMED = auto()
    FORMAT_OR_STATEMENT = auto()
    JUMP_TO_FORMAT = auto()
    LATE_DIMENSION = auto()
    LATE_FUNCTION = auto()
    LATE_HEADING = auto()
    LONG_INTEGER = auto()
    LONG_NAME = auto()
    MIXED_MODE = auto()
    NAME_MISSING = auto()
    NO_SUCH_NUMBER = auto()
    NUMBER_TOO_LARGE = auto()
    NUMBER_USED_TWICE = auto()
    PLACED_TWICE = auto()
    RETURN_IN_MAIN = auto()
    SUBPROGRAM_OR_VARIABLE = auto()
    TEXT_LEFT_OVER = auto()
    TOO_MANY_CARDS = auto()
    UNBALANCED = auto()
    UNKNOWN_STATEMENT = auto()
    UNREACHABLE = auto()


SUBSCRIPT_FORMS = (
    "a subscript has one of the forms 3, I, I+3, I-3, 2*I, 2*I+3 and 2*I-3, with I an integer"
)
TWO_SIGNS = "the argument of a function cannot begin with two signs"
LATE_STAR_CARD = (
    "a * card must come before all source cards, comments included",
    "if it is a FORTRAN 77 comment, put a C in column 1",
)

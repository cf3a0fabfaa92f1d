"""The kinds of mistake that a source program can have.

A stage puts a `Cause` in a diagnostic's `ibm` field. The compiler's driver then replaces it with
the message that the machine's own compiler gave for that mistake, such as "ERROR 38".
"""

from enum import StrEnum

Cause = StrEnum(
    "Cause",
    """
    ARRAY_OR_VARIABLE BAD_ARGUMENTS BAD_CALL BAD_COMMON BAD_DIMENSION BAD_DO BAD_DUMMIES
    BAD_EQUIVALENCE_NAME BAD_EXPRESSION BAD_FORMAT BAD_JUMP BAD_LEFT_SIDE BAD_LIST BAD_NESTING
    BAD_PUNCTUATION BAD_REAL BAD_SELECTOR BAD_SUBSCRIPT BAD_SWITCH COMMON_TWICE DO_ENDS_EARLIER
    DO_ENDS_ON_JUMP DUMMY_IN_EQUIVALENCE FORMAT_NOT_NAMED FORMAT_OR_STATEMENT JUMP_TO_FORMAT
    LATE_DIMENSION LATE_FUNCTION LATE_HEADING LONG_INTEGER LONG_NAME MIXED_MODE NAME_MISSING
    NO_SUCH_NUMBER NUMBER_TOO_LARGE NUMBER_USED_TWICE PLACED_TWICE RETURN_IN_MAIN
    SUBPROGRAM_OR_VARIABLE TEXT_LEFT_OVER TOO_MANY_CARDS UNBALANCED UNKNOWN_STATEMENT UNREACHABLE
    """,
)

# The checker and the explainer of unparsed statements both give these messages.
SUBSCRIPT_FORMS = (
    "a subscript has one of the forms 3, I, I+3, I-3, 2*I, 2*I+3 and 2*I-3, with I an integer"
)
GIVE_DIMENSION = "give it a DIMENSION, or assign a function's value to a variable first"
TWO_SIGNS = "the argument of a function cannot begin with two signs"
LATE_STAR_CARD = (
    "a * card must come before all source cards, comments included",
    "if it is a FORTRAN 77 comment, put a C in column 1",
)

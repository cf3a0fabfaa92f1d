"""IBM's wording for each compile error, and the meaning of each code that its library printed."""

from emulator.syntax.causes import Cause

WORDINGS: dict[str, str] = {
    Cause.UNKNOWN_STATEMENT: "ERROR 01",
    Cause.BAD_PUNCTUATION: "ERROR 02",
    Cause.ARRAY_OR_VARIABLE: "ERROR 03",
    Cause.BAD_SUBSCRIPT: "ERROR 05",
    Cause.NUMBER_USED_TWICE: "ERROR 06",
    Cause.JUMP_TO_FORMAT: "ERROR 07",
    Cause.LONG_NAME: "ERROR 08",
    Cause.SUBPROGRAM_OR_VARIABLE: "ERROR 09",
    Cause.BAD_EQUIVALENCE_NAME: "ERROR 10",
    Cause.DUMMY_IN_EQUIVALENCE: "ERROR 11",
    Cause.PLACED_TWICE: "ERROR 13",
    Cause.BAD_SWITCH: "ERROR 14",
    Cause.BAD_JUMP: "ERROR 15",
    Cause.BAD_SELECTOR: "ERROR 16",
    Cause.LONG_INTEGER: "ERROR 17",
    Cause.BAD_REAL: "ERROR 18",
    Cause.BAD_DIMENSION: "ERROR 19",
    Cause.NAME_MISSING: "ERROR 20",
    Cause.LATE_DIMENSION: "ERROR 21",
    Cause.TOO_MANY_CARDS: "ERROR 23",
    Cause.DO_ENDS_EARLIER: "ERROR 24",
    Cause.BAD_DO: "ERROR 25",
    Cause.FORMAT_NOT_NAMED: "ERROR 26",
    Cause.FORMAT_OR_STATEMENT: "ERROR 27",
    Cause.BAD_LIST: "ERROR 28",
    Cause.BAD_CALL: "ERROR 29",
    Cause.LATE_HEADING: "ERROR 30",
    Cause.BAD_DUMMIES: "ERROR 31",
    Cause.BAD_COMMON: "ERROR 32",
    Cause.COMMON_TWICE: "ERROR 33",
    Cause.BAD_FORMAT: "ERROR 35",
    Cause.BAD_LEFT_SIDE: "ERROR 36",
    Cause.LATE_FUNCTION: "ERROR 37",
    Cause.BAD_EXPRESSION: "ERROR 38",
    Cause.UNBALANCED: "ERROR 39",
    Cause.BAD_ARGUMENTS: "ERROR 40",
    Cause.DO_ENDS_ON_JUMP: "ERROR 51",
    Cause.UNREACHABLE: "ERROR 52",
    Cause.TEXT_LEFT_OVER: "ERROR 53",
    Cause.NUMBER_TOO_LARGE: "ERROR 56",
    Cause.RETURN_IN_MAIN: "ERROR 57",
    Cause.NO_SUCH_NUMBER: "ERROR 59",
    Cause.MIXED_MODE: "MIXED MODE",
    Cause.BAD_NESTING: "IMPROPER DO NESTING",
}

# Mistakes that only this compiler knows.
MIXED_EQUIVALENCE = "ERROR 12"
ELEMENT_IN_FUNCTION = "ERROR 22"
LIBRARY_NAME = "ERROR 34"
BAD_DISK_STATEMENT = "ERROR 41"
NO_DISK_LIST = "ERROR 42"
MIXED_DISK_LIST = "ERROR 43"
COMMON_TOO_LARGE = "ERROR 44"
UNNUMBERED_CONTINUE = "ERROR 54"
ABOVE_COMMON = "ERROR 55"
NO_RETURN = "ERROR 58"
BAD_DEFINE_DISK = "ERROR 60"
BAD_LENGTHS = "ERROR, F OR K OUTSIDE RANGE"
OTHER_LENGTHS = "ERROR L 6"

# What each of the library's codes meant, and the value that the program went on with.
MEANINGS = {
    "D2": "the record number is outside the DEFINE DISK; that record or array is passed over",
    "E1": "a sum is too large; it becomes the largest real",
    "E2": "a sum is too small; it becomes zero",
    "E3": "a product is too large; it becomes the largest real",
    "E4": "a product is too small; it becomes zero",
    "E5": "a quotient is too large; it becomes the largest real",
    "E6": "a quotient is too small; it becomes zero",
    "E7": "a real is divided by zero; the result is the largest real",
    "E8": "an integer is divided by zero; the result is the largest integer",
    "E9": "a real is too large for an integer; it becomes the largest integer",
    "F1": "the angle is too large for its sine or cosine to have any digits; the result is zero",
    "F2": "the logarithm of zero; the result is the most negative real",
    "F3": "the logarithm of a negative number; its magnitude is used",
    "F4": "EXPF or a real power is too large; it becomes the largest real",
    "F5": "EXPF or a real power is too small; it becomes zero",
    "F6": "the root or real power of a negative number; its magnitude is used",
    "F7": "an input field is bad; the variable becomes zero",
    "F8": "a number does not fit its field, which is left blank",
    "F9": "a field lies past the end of the record, and is skipped",
    "G1": "integer zero to a negative power; the result is the largest integer",
    "G2": "an integer to a negative power; the result is zero",
    "G3": "an integer power is too large; it becomes the largest integer",
    "G4": "real zero to a negative power; the result is the largest real",
    "G5": "a power is too large; it becomes the largest real",
    "G6": "a power is too small; it becomes zero",
    "G7": "real zero to a negative real power; the result is the largest real",
}

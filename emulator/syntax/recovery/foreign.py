"""Recognises statements of other FORTRANs, to say whose they are and how to rewrite them."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from emulator.cards import Place
from emulator.decks import assembly
from emulator.decks.h_counts import outside_h_fields
from emulator.decks.statements import LAST_COLUMN, MARGIN
from emulator.diagnostics import Diagnostic

# A statement comes from a later language, or from one of the machines that are run here.
_90 = "Fortran 90"
_77 = "FORTRAN 77"
_IV = "FORTRAN IV"
_7090 = "7090"
_1620 = "1620"
_ORIGINS = (_90, _77, _IV, _7090, _1620)  # a deck with signs of several is named for the first
_OF_THE_7090 = "IBM 704 and 7090 FORTRAN II"

_FIXED_FORM = "use card columns: C in 1 for a comment, a mark in 6 to continue, statements in 7-72"
_COMMENT = "move the remark to a card of its own, with C in column 1"
_ARITHMETIC_IF = "use IF (A-B) n1,n2,n3, which goes to n1 if negative, n2 if zero, n3 if positive"
_RELATION = r"(\.(EQ|NE|LT|LE|GT|GE|AND|OR|NOT)\.|[<>]|[=/]=)"
_TYPE = r"(INTEGER|REAL|DOUBLEPRECISION|COMPLEX|LOGICAL|IMPLICIT)"
_TEXT_BY_FORMAT = "print text from an H field, or READ it into variables with an A field"
_IN_PARENTHESES = r"\((?:[^()]|\([^()]*\))*\)"
_BUILT_INS = r"(X(ABS|INT|MOD|SIGN|DIM|FIX)|X?M(AX|IN)[01]|FLOAT|INT|MOD|SIGN|DIM|TANH|LOG10)F"

# Each entry is a pattern, the statement's origin, a message and a fix. The patterns are tried in
# order, against a statement without its blanks.
# A group named `at` marks the place to point to.
_STATEMENTS = (
    (r"[^'\"!]*(::|;)", _90, "this is free-form Fortran 90", _FIXED_FORM),
    (r"[^'\"!]*(?P<at>!)", "", "a remark after ! belongs to later FORTRANs", _COMMENT),
    (r"PROGRAM[A-Z]\w*(\(.*\))?$", _77, "PROGRAM is from later FORTRANs", "leave this card out"),
    (r"READINPUTTAPE", _7090, f"READ INPUT TAPE is {_OF_THE_7090}", "write READ n, list"),
    (r"WRITEOUTPUTTAPE", _7090, f"WRITE OUTPUT TAPE is {_OF_THE_7090}", "write PRINT n, list"),
    (
        r"(READ|WRITE)(TAPE|DRUM)|(REWIND|BACKSPACE|ENDFILE)\w+$",
        _7090,
        f"magnetic tape and drum statements are {_OF_THE_7090}",
        "keep data on the disk with DEFINE DISK, RECORD and FETCH",
    ),
    (
        r"(TYPE|ACCE?PT(TAPE)?|PUNCHTAPE)\d+(,|$)",
        _1620,
        "the typewriter and paper tape are the IBM 1620's",
        "use READ and PRINT",
    ),
    (
        rf"DEFINEDISK\(|(RECORD|FETCH|FIND){_IN_PARENTHESES}(?!=)",
        _1620,
        "the disk is the IBM 1620's",
        "use WRITE TAPE and READ TAPE",
    ),
    (rf"WRITE{_IN_PARENTHESES}(?!=)", _IV, "WRITE (unit,n) is FORTRAN IV", "write PRINT n, list"),
    (rf"READ{_IN_PARENTHESES}(?!=)", _IV, "READ (unit,n) is FORTRAN IV", "write READ n, list"),
    (
        r"(READ|PRINT|PUNCH|TYPE|ACCEPT),",
        "",
        "some compilers for the 1620 took a list with no FORMAT, but this one did not",
        "give the number of a FORMAT, as in PRINT 10, X",
    ),
    (
        r"(READ|PRINT|PUNCH|TYPE|ACCEPT)[*'\"]",
        _77,
        "input and output without a FORMAT's number belong to later FORTRANs",
        "give the number of a FORMAT, as in PRINT 10, X",
    ),
    (r"IF\(.*\)THEN$|ELSE(IF\(.*)?$|ENDIF$", _77, "the block IF is FORTRAN 77", _ARITHMETIC_IF),
    (
        rf"IF\(.*{_RELATION}|IF\(.*\)(GOTO|CALL|STOP|RETURN|CONTINUE|READ|WRITE|PRINT)"
        rf"|IF{_IN_PARENTHESES}[A-Z][^=]*=",
        _IV,
        "the logical IF is FORTRAN IV",
        _ARITHMETIC_IF,
    ),
    (
        r"IF(ACCUMULATOR|QUOTIENT|DIVIDE|\(SENSELIGHT)|SENSELIGHT\d",
        _7090,
        f"this statement is {_OF_THE_7090}",
        "the 1620 has only IF (e) and IF (SENSE SWITCH n); keep a flag in an integer",
    ),
    (
        r"FREQUENCY\d",
        _7090,
        f"FREQUENCY is {_OF_THE_7090}",
        "leave this card out; it changes no result",
    ),
    (
        r"DO\d*,?WHILE\(|DO[A-Z]\w*=[^,(]+,|ENDDO$",
        _90,
        "a DO without a statement number is Fortran 90",
        "write DO 10 I=1,N and end the loop with 10 CONTINUE",
    ),
    (
        r"ASSIGN\d+TO|GOTO[A-Z]\w*,\(",
        _7090,
        f"the assigned GO TO is {_OF_THE_7090}, and FORTRAN IV",
        "set an integer and use GO TO (n1,n2),I",
    ),
    (
        rf"{_TYPE}[^=]*$",
        _IV,
        "type statements are FORTRAN IV",
        "a name that begins with I to N is an integer and any other a real; arrays need DIMENSION",
    ),
    (r"CHARACTER[^=]*$", _77, "CHARACTER is FORTRAN 77", _TEXT_BY_FORMAT),
    (r"NAMELIST/", _IV, "NAMELIST is FORTRAN IV", "READ and PRINT the variables under a FORMAT"),
    (r"ENTRY[A-Z][^=]*$", _IV, "ENTRY is FORTRAN IV", "write another subprogram, and share COMMON"),
    (r"RETURN\d+$", _IV, "RETURN n is FORTRAN IV", "set an integer, and test it after the CALL"),
    (r"SAVE[^=]*$", _77, "SAVE is FORTRAN 77", "leave it out; every variable keeps its value"),
    (r"BLOCKDATA$", _IV, "BLOCK DATA is FORTRAN IV", "assign the values in the main program"),
    (r"DATA(?!\w*(\([^()]*\))?=).*/", _IV, "DATA is FORTRAN IV", "assign the values, or READ them"),
    (r"PARAMETER\(", _77, "PARAMETER is FORTRAN 77", "assign the value to a variable"),
    (r"EXTERNAL[^=]+$", _IV, "EXTERNAL is FORTRAN IV", "call the function by its own name"),
    (r"COMMON/", _IV, "labelled COMMON is FORTRAN IV", "use the one unnamed list: COMMON A,B"),
    (r"(OPEN|CLOSE)\(.*\)$", _77, "OPEN and CLOSE are FORTRAN 77", "leave it out"),
    (r"[^']*[=(,]'.*'|(STOP|PAUSE)'.*'", _77, "quoted text is FORTRAN 77", _TEXT_BY_FORMAT),
    (r".*\.(TRUE|FALSE)\.", _IV, "logical values are FORTRAN IV", "keep a flag in an integer"),
    (rf".*{_RELATION}", _IV, "comparisons are FORTRAN IV", _ARITHMETIC_IF),
    (r".*=.*\b[0-9.]+D[-+]?\d", _IV, "a D exponent is FORTRAN IV", "use E"),
    (
        r"(CALL.*[(,]|[^=]*=|IF\(.*[-+])(?P<at>[1-9]\d?H).",
        _7090,
        f"H text outside a FORMAT is {_OF_THE_7090}, and FORTRAN IV",
        _TEXT_BY_FORMAT,
    ),
)
# These patterns only help `whose_deck` to name the language. They change no error's message.
_SIGNS = (
    (rf".*(?<![A-Z0-9]){_BUILT_INS}\(|\$(JOB|EXECUTE|ID)|B.*=[0-7]{{12}}$", _7090),
    (r"(\|\||ZZ)(JOB|FOR|XEQ)|CALL(LINK|PLOT|CHAR)\(", _1620),
    (r"FORMAT(\(.*[,/(X]|\()'.*'", _IV),
)


class Foreign(NamedTuple):
    """The other FORTRAN that a statement belongs to, with a message and a fix for the user."""

    origin: str
    message: str
    fix: str
    start: int = 0  # the index in the statement's text that the error points to


def foreign_statement(text: str, machine: str, typed: str = "") -> Foreign | None:
    """Recognise a rejected statement as another FORTRAN's, or return None.

    `text` is the statement without blanks, and `machine` names the machine that rejected it.
    `typed` is its last card as typed, which may end in Fortran 90's &.
    """
    if typed[:LAST_COLUMN].rstrip().endswith("&") and len(typed.rstrip()) > MARGIN:
        message = "& at the end of a line continues it in free-form Fortran 90"
        return Foreign(_90, message, _FIXED_FORM)
    for pattern, origin, message, fix in _STATEMENTS:
        if origin != machine and (found := re.match(pattern, text)):
            return Foreign(origin, message, fix, found.start("at") if found.groupdict() else 0)
    return None


def whose_deck(errors: Iterable[Diagnostic], machine: str, name: str) -> Diagnostic | None:
    """Return a note that names the FORTRAN which the faulty cards belong to, and what runs it.

    Return None if they show no FORTRAN other than `machine`'s. `name` is the deck's name.
    """
    cards = {
        fault.place.card
        for fault in errors
        if isinstance(fault.place, Place) and fault.topic != assembly.TOPIC
    }
    origins = set()
    for card in cards:
        text = card.text[:LAST_COLUMN]
        if "FORMAT" in text or re.match(" {5}[^ 0]", text):  # an H field may hold anything
            text = text[:MARGIN] + outside_h_fields(text[MARGIN:])
        text = text.replace(" ", "").lstrip("0123456789")
        origins |= {origin for pattern, origin in _SIGNS if re.match(pattern, text)}
        if not text.startswith("FORMAT") and (foreign := foreign_statement(text, machine)):
            origins.add(foreign.origin)
    match next((origin for origin in _ORIGINS if origin in origins - {machine}), None):
        case None:
            return None
        case "7090":
            words = "FORTRAN II for the IBM 704 or 7090, which the command fortran7090 runs"
        case "1620":
            words = "FORTRAN II-D for the IBM 1620, which the command fortran1620 runs"
        case later:
            words = f"{later}, which gfortran runs"
    return Diagnostic("note", name, f"this looks like {words}")

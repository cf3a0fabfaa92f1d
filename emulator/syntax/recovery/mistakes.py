"""Explains a statement that the grammar cannot parse, with the cause that IBM gave the mistake."""

import functools
import re
from collections.abc import Iterable
from difflib import SequenceMatcher

from emulator.diagnostics import DeckError, Diagnostic, error, rejection
from emulator.syntax.causes import LATE_STAR_CARD, Cause
from emulator.syntax.dialect import Form
from emulator.syntax.nodes import Integer, Name
from emulator.syntax.recovery.foreign import foreign_statement
from emulator.syntax.recovery.scanner import NAME, Scanner

_DO = "a DO is written DO 10 I=1,N or DO 10 I=1,N,2"
_FORMAT_FIRST = "the number of a FORMAT must come first, as in {} 10,X"
_CALL = "a CALL is written CALL S or CALL S(A,B)"


def explain(scan: Scanner, stop: int) -> Diagnostic:
    """Return the error for a statement that the grammar parses no further than index `stop`.

    The statement is read again by the function for its kind, which raises the first error that it
    meets.
    """
    source = scan.source
    try:
        match scan.dialect.form_of(source):
            case Form.ASSIGNMENT:
                _assignment(scan)
            case Form.DO:
                _do(scan)
            case Form.PASSED:
                _f_card(scan)
            case _:
                scan.dialect.find_mistake(scan)
                _keyword_statement(scan)
        message = "the statement makes no sense from here on"
        fault = error(source.place(stop), message, Cause.UNKNOWN_STATEMENT)
    except DeckError as refusal:
        fault = refusal.diagnostics[0]
    except RecursionError:
        fault = error(source.place(stop), "the parentheses do not balance", Cause.UNBALANCED)
    scan.names.set_dummies(())
    if foreign := foreign_statement(source.text, scan.dialect.machine, source.cards[-1].typed):
        place = source.place(foreign.start)
        return fault._replace(place=place, message=foreign.message, fix=foreign.fix)
    return fault


def _assignment(scan: Scanner) -> None:
    left_side = "the left side of = must be a variable or an array element"
    if scan.sees(rf"DO[0-9]+{NAME}=[^,]*(\([^)]*\))?,"):
        message = "a DO needs plain values, and its = and first comma on one card"
        scan.fail(Cause.LONG_NAME if scan.sees("[^=]{7}") else Cause.BAD_EXPRESSION, message)
    name = scan.need_name(Cause.BAD_LEFT_SIDE, left_side)
    if not scan.reference(name):
        scan.names.check_new_function(name)
        message = f"this defines a function {name.name}, whose dummies must be names"
        dummies = scan.need(rf"\({NAME}(,{NAME})*\)", Cause.BAD_LEFT_SIDE, message)
        scan.names.set_dummies(Name(name.place, dummy) for dummy in re.findall(NAME, dummies))
    scan.need("=", Cause.BAD_LEFT_SIDE, left_side)
    scan.expression()
    if scan.sees(r"\)"):
        scan.fail(Cause.UNBALANCED, "this ) closes nothing")
    scan.need_end(Cause.BAD_EXPRESSION, "a comma cannot stand here", _fix_for_comma(scan))


def _fix_for_comma(scan: Scanner) -> str | None:
    in_number = scan.text[scan.index - 1].isdigit() and scan.sees(",[0-9]")
    return "a number has a point, never a comma" if in_number else None


def _do(scan: Scanner) -> None:
    if not scan.take("DO"):
        scan.take("[^=]*=[^,]*")
        if scan.text.count("(") != scan.text.count(")"):
            scan.fail(Cause.UNKNOWN_STATEMENT, "the parentheses do not balance")
        message = "a comma after = belongs only in a DO, or inside parentheses"
        scan.fail(Cause.UNKNOWN_STATEMENT, message, _fix_for_comma(scan))
    scan.label(Cause.BAD_DO, "a DO needs the number of its last statement: DO 10 I=1,N")
    if scan.sees(","):
        scan.fail(Cause.BAD_DO, "a comma after a DO's number is FORTRAN 77", "leave this comma out")
    cause = Cause.BAD_DO if scan.loop(Cause.BAD_DO, _DO) == 2 else Cause.TEXT_LEFT_OVER
    scan.need_end(cause, scan.why_loop_stops(_DO))


def _keyword_statement(scan: Scanner) -> None:
    for keyword, read in (
        ("GOTO", _go_to),
        (r"IF\(SENSESWITCH", _sense_switch_if),
        (r"IF\(", _arithmetic_if),
        ("DIMENSION", _dimension),
        ("COMMON", _common),
        ("EQUIVALENCE", _equivalence),
        ("SUBROUTINE|FUNCTION", _header),
        ("CALL", _call),
        ("(ACCE?PT|PUNCH)(TAPE)?|READ|PRINT|TYPE(?=[0-9])", transfer),
    ):
        if scan.take(keyword):
            return read(scan)
    if scan.take("PAUSE|STOP"):
        scan.fail(Cause.TEXT_LEFT_OVER, "only a number may follow PAUSE or STOP")
    message, fix = _unknown_statement(scan)
    raise rejection(scan.source.place(), message, Cause.UNKNOWN_STATEMENT, fix)


def _f_card(scan: Scanner) -> None:
    form = "an F card lists the names of subprograms, with commas between"
    while scan.name() or scan.fail(Cause.NAME_MISSING, form):
        scan.need(",", Cause.BAD_PUNCTUATION, form)


def _go_to(scan: Scanner) -> None:
    if not scan.take(r"\("):
        scan.label(Cause.BAD_JUMP, "GO TO needs a statement number")
    else:
        form = "a computed GO TO is written GO TO (10,20),I"
        scan.label(Cause.BAD_JUMP, form)
        while scan.take(","):
            scan.label(Cause.BAD_JUMP, form)
        scan.need(r"\)", Cause.BAD_JUMP, form)
        scan.need(",", Cause.BAD_SELECTOR, form)
        message = "a computed GO TO chooses by an integer variable, without subscripts"
        if scan.sees("[^I-N]"):
            scan.fail(Cause.BAD_SELECTOR, message)
        scan.integer_variable(Cause.BAD_SELECTOR, message)
    scan.need_end(Cause.TEXT_LEFT_OVER, "text follows a complete GO TO")


def _sense_switch_if(scan: Scanner) -> None:
    form = "a sense switch is named by its number: IF (SENSE SWITCH 3) 10,20"
    scan.need("[1-9][0-9]*", Cause.BAD_SWITCH, form)
    scan.need(r"\)", Cause.BAD_PUNCTUATION, form)
    _targets(scan, 2, "IF (SENSE SWITCH n) names two statements, for on and off")


def _arithmetic_if(scan: Scanner) -> None:
    if scan.sees(r"\)"):
        scan.fail(Cause.BAD_PUNCTUATION, "the IF has nothing to test")
    if _likeness(scan.sees("[A-Z]*"), "SENSESWITCH") >= 0.8:
        cause = Cause.LONG_NAME if scan.sees("[A-Z0-9]{7}") else Cause.BAD_EXPRESSION
        scan.fail(cause, "this is too long for a name", "did you mean SENSE SWITCH?")
    scan.expression()
    scan.need(r"\)", Cause.BAD_EXPRESSION, "the IF's expression lacks its closing )")
    message = "an IF names three statements, for negative, zero and positive: IF (X) 1,2,3"
    _targets(scan, 3, "this ) closes nothing" if scan.sees(r"\)") else message)


def _targets(scan: Scanner, count: int, message: str) -> None:
    scan.label(Cause.BAD_JUMP, message)
    for _ in range(count - 1):
        scan.need(",", Cause.BAD_JUMP, message)
        scan.label(Cause.BAD_JUMP, message)
    scan.need_end(Cause.TEXT_LEFT_OVER, f"text follows the {count} statement numbers of this IF")


def _dimension(scan: Scanner) -> None:
    form = "DIMENSION lists arrays with commas between: DIMENSION A(10),B(3,4)"
    if not scan.sees("."):
        scan.fail(Cause.BAD_PUNCTUATION, form)
    while True:
        name = scan.name() or scan.fail(Cause.NAME_MISSING, "DIMENSION needs a name here")
        scan.names.check_new_array(name)
        scan.need(r"\(", Cause.BAD_PUNCTUATION, f"{name.name} needs a size, as in {name.name}(10)")
        sizes = 0
        while not sizes or scan.take(","):
            if scan.sees(NAME):
                fix = "give a constant; for a dummy array of one dimension, 1 will do"
                scan.fail(Cause.BAD_DIMENSION, "a dimension cannot be a variable", fix)
            message = "a dimension is an unsigned integer constant"
            size = Integer(scan.place, int(scan.need("[0-9]+", Cause.BAD_DIMENSION, message)))
            scan.names.check_dimension(size, sizes)
            sizes += 1
        message = "each dimension is one integer constant, and a ) follows the last"
        scan.need(r"\)", Cause.BAD_PUNCTUATION, message)
        if not scan.take(","):
            break
    scan.need_end(Cause.BAD_PUNCTUATION, form)


def _common(scan: Scanner) -> None:
    form = "COMMON lists names with commas between: COMMON A,B"
    while True:
        scan.need_name(Cause.BAD_COMMON, form)
        if scan.sees(r"\("):
            form = "COMMON takes names alone; sizes go in a DIMENSION before it"
        scan.need(",", Cause.BAD_COMMON, form)


def _equivalence(scan: Scanner) -> None:
    form = "EQUIVALENCE is written EQUIVALENCE (A,B),(C,D(3))"
    largest = scan.dialect.largest_count
    one_constant = "EQUIVALENCE takes one constant, the element's number, whatever the dimensions"
    while True:
        scan.need(r"\(", Cause.BAD_PUNCTUATION, form)
        while True:
            scan.names.stored(name := scan.need_name(Cause.BAD_EQUIVALENCE_NAME, form))
            if scan.take(r"\("):
                scan.names.check_shared_element(name)
                if int(scan.need("[0-9]+", Cause.BAD_SUBSCRIPT, one_constant)) > largest:
                    scan.fail(Cause.BAD_SUBSCRIPT, f"an element's number is at most {largest}")
                scan.need(r"\)", Cause.BAD_SUBSCRIPT, one_constant)
            if not scan.take(","):
                break
        scan.need(r"\)", Cause.BAD_PUNCTUATION, form)
        scan.need(",", Cause.BAD_PUNCTUATION, form)


def _header(scan: Scanner) -> None:
    form = "the dummy arguments are plain names in parentheses, with commas between"
    scan.need_name(Cause.NAME_MISSING, "the subprogram needs a name")
    scan.need(r"\(", Cause.BAD_DUMMIES, form)
    while scan.need_name(Cause.BAD_DUMMIES, form):
        scan.need(",", Cause.BAD_DUMMIES, form)


def _call(scan: Scanner) -> None:
    name = scan.name() or scan.fail(Cause.BAD_CALL, "CALL needs the name of a subroutine")
    scan.names.check_subroutine(name, has_arguments=bool(scan.sees(r"\(")))
    if scan.sees(r"\(\)"):
        scan.fail(Cause.BAD_CALL, _CALL, "leave the empty parentheses out")
    scan.need(r"\(", Cause.BAD_CALL, _CALL)
    scan.takes_whole_arrays = True
    scan.stray_comma = Cause.BAD_CALL
    scan.expression()
    while scan.take(","):
        scan.expression()
    cause = Cause.BAD_CALL if re.search(r"[(,]\([^,]*\)$", scan.text) else Cause.BAD_EXPRESSION
    scan.need(r"\)", cause, "the arguments lack their closing )")
    scan.need_end(Cause.BAD_CALL, "text follows the ) that ends the arguments")


def transfer(scan: Scanner) -> None:
    """Scan an input or output statement's FORMAT number and list, raising the first error."""
    if not (scan.allows("formats in arrays") and scan.name()):
        scan.label(Cause.FORMAT_NOT_NAMED, _FORMAT_FIRST.format("PRINT"))
    scan.need(",", Cause.BAD_LIST, "a comma follows the number of the FORMAT, as in PRINT 10,X")
    scan.items(Cause.BAD_LIST)


def _unknown_statement(scan: Scanner) -> tuple[str, str | None]:
    """Return a message for a statement of no known kind, and perhaps a fix."""
    text = scan.text
    unknown = f"{scan.dialect.title} has no such statement"
    if not text:
        return "the card has a statement number but no statement", "add CONTINUE"
    if text.startswith("*"):
        return LATE_STAR_CARD
    for pattern, message in (
        (r"FORMAT\(", "a FORMAT needs a statement number"),
        (r"IF[^=]*$", "IF needs an expression in parentheses: IF (X) 1,2,3"),
        ("DO[0-9]", _DO),
        ("TYPE", _FORMAT_FIRST.format("TYPE")),
    ):
        if re.match(pattern, text):
            return message, None
    if keyword := likely_keyword(text, scan.dialect.keywords):
        if text.startswith(keyword.replace(" ", "")):
            return f"what follows {keyword} makes no sense", None
        return unknown, f"did you mean {keyword}?"
    return "the parentheses before = do not balance" if "=" in text else unknown, None


def likely_keyword(text: str, keywords: Iterable[str]) -> str | None:
    """Return the keyword that a statement begins with, perhaps misspelt, or None."""
    likeness, keyword = max((_likeness(text, word.replace(" ", "")), word) for word in keywords)
    return keyword if likeness >= 0.75 else None


def _likeness(text: str, word: str) -> float:
    """Rate, from 0 to 1, how much the start of the text looks like the word."""
    start = text[: len(word) + 1]
    return _likeness_of_start(start, word) if len(set(word) - set(start)) <= 2 else 0


@functools.lru_cache(maxsize=1000)
def _likeness_of_start(start: str, word: str) -> float:
    lengths = range(len(word) - 1, len(word) + 2)
    return max(SequenceMatcher(None, start[:length], word).ratio() for length in lengths)

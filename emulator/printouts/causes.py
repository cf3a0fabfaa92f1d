"""Says how a number in a printout may have come to differ from the one that the run gives."""

from decimal import ROUND_DOWN, ROUND_HALF_UP, Context, Decimal

from emulator.printouts.figures import Figure, bare, number_in
from emulator.printouts.look_alikes import may_be_digit

_MOST_LOOK_ALIKES = 2
_LONGEST_FIGURE = 40
_EXACT = Context(prec=3 * _LONGEST_FIGURE)


def likely_cause(printed: Figure, computed: Figure) -> str | None:
    """Say how two unequal numbers differ, as in "the sign only", or else return None."""
    shown, meant = _without_leading_zero(printed), _without_leading_zero(computed)
    look_alike = misread_digits(printed, computed)
    last_place = _last_place(printed, computed)
    if look_alike and last_place:
        return f"{last_place}, or {look_alike}"
    if look_alike or last_place:
        return look_alike or last_place
    if shown.lstrip("-") == meant.lstrip("-"):
        return "the sign only"
    if shown.replace(".", "") == meant.replace(".", ""):
        return "the decimal point only"
    if len(shown) == len(meant):
        places = [index for index in range(len(shown)) if shown[index] != meant[index]]
        if len(places) == 2 and places[1] == places[0] + 1 and sorted(shown) == sorted(meant):
            return "two neighbouring digits change places"
    return None


def misread_digits(printed: Figure, computed: Figure) -> str | None:
    """Name the OCR errors that turn the computed number into the printed one, or return None."""
    shown, meant = bare(printed.text), bare(computed.text)
    if len(shown) != len(meant):
        shown, meant = _without_leading_zero(printed), _without_leading_zero(computed)
    if len(shown) != len(meant):
        return None
    changes = [(one, other) for one, other in zip(shown, meant, strict=True) if one != other]
    digits_changed = sum(one.isdigit() for one, _ in changes)
    most = 1 if len(shown) < 6 else _MOST_LOOK_ALIKES
    if not changes or digits_changed > most or not all(may_be_digit(*each) for each in changes):
        return None
    named = dict.fromkeys(f"{one} for {other}" for one, other in changes)
    return f"a look-alike digit ({', '.join(named)})"


def _without_leading_zero(figure: Figure) -> str:
    text = bare(figure.text)
    return text.replace("0.", ".", 1) if text.lstrip("-").startswith("0.") else text


def _last_place(printed: Figure, computed: Figure) -> str | None:
    """Say so if two numbers differ only in their last digit or by rounding; else return None."""
    if not (_is_ordinary(printed) and _is_ordinary(computed)):
        return None
    shown, meant = Decimal(bare(printed.text)), Decimal(bare(computed.text))
    shown_digits, meant_digits = shown.as_tuple(), meant.as_tuple()
    unit = Decimal((0, (1,), int(shown_digits.exponent)))
    if abs(shown.adjusted() - meant.adjusted()) > _LONGEST_FIGURE:
        return None
    if int(shown_digits.exponent) > int(meant_digits.exponent):
        shortened = (meant.quantize(unit, way, _EXACT) for way in (ROUND_HALF_UP, ROUND_DOWN))
        return "the computed figure, given to fewer places" if shown in shortened else None
    if shown_digits.exponent != meant_digits.exponent or len(meant_digits.digits) < 2:
        return None
    is_one_unit_off = _EXACT.subtract(shown, meant).copy_abs() == unit
    has_same_start = shown_digits[:1] == meant_digits[:1] and (
        shown_digits.digits[:-1] == meant_digits.digits[:-1]
    )
    return "the last place only" if is_one_unit_off or has_same_start else None


def _is_ordinary(figure: Figure) -> bool:
    """Return whether a number is well formed, and of a size that some machine could print."""
    exponent = bare(figure.text).partition("E")[2]
    is_short = len(figure.text) <= _LONGEST_FIGURE and len(exponent) <= 3
    return is_short and number_in(figure) is not None

"""FORMATs, and the data cards that they read."""

from string import ascii_uppercase, digits

CHARACTERS = ascii_uppercase + digits + "    .)+$*-/,(=@"
RECORD_WIDTHS = {"READ": 80, "PUNCH": 80, "ACCEPT": 87, "TYPE": 87, "PRINT": 121}
_WIDEST = 121


def text(rng, length):
    return "".join(rng.choices(CHARACTERS, k=length))


def hollerith(rng):
    length = rng.randint(1, 9)
    return f"{length}H{text(rng, length)}", length


def numeric_field(rng, mantissa):
    """Return a numeric field's kind, width and decimals."""
    kind = rng.choice("IFE")
    if kind == "I":
        return kind, rng.randint(1, 12), None
    if kind == "E" and rng.random() < 0.5:
        return kind, mantissa + 6, mantissa
    width = rng.randint(1, 20) if rng.random() < 0.3 else rng.randint(9, 18)
    return kind, width, rng.randint(0, 12 if rng.random() < 0.2 else 4)


def spelt(rng, kind, width, decimals, repeat=1):
    lead = str(repeat) if repeat > 1 else rng.choice(["", "", "", "", "", "1", "0"])
    if not lead and kind in "FE" and rng.random() < 0.05:
        lead = rng.choice(["1P", "-2P", "+3P"])
    return f"{lead}{kind}{width}" + ("" if decimals is None else f".{decimals}")


def joined(rng, elements):
    result = elements[0]
    for element in elements[1:]:
        if result.endswith(".0"):  # a number runs on over a blank or a sign after its zeros
            least = ","
        else:
            least = " " if result[-1].isdigit() and element[0].isdigit() else ""
        result += rng.choice([",", ",", ",", ", ", least]) + element
    return result


def any_list_format(rng, keyword, mantissa):
    """Numeric fields in groups, which will take a list of any length."""
    while True:
        with_text = rng.random() < 0.8
        body, width = _group(rng, mantissa, with_text, 2)
        # An H field past the end of the record can wreck the library; a number there is ER F9.
        if width < (RECORD_WIDTHS[keyword] if with_text else _WIDEST):
            control = rng.choice(["1X,", "1X,", "1H ,", "1H0,", "1H1,", "1H+,", ""])
            return f"FORMAT({control}{body})"


def _group(rng, mantissa, with_text, depth):
    """Every group ends in a field, so that going back to the last ( always finds one."""
    elements, total = [], 0
    for roll in [*(rng.random() for _ in range(rng.randint(0, 3))), 1]:
        if roll < 0.2 and with_text:
            element, width = hollerith(rng)
        elif roll < 0.35:
            width = rng.randint(0, 6)
            element = f"{width}X"
        elif roll < 0.45:
            element, width = "/", 0
        elif roll < 0.65 and depth:
            count = rng.choice(["", "1", "2", "3"])
            inner, width = _group(rng, mantissa, with_text, depth - 1)
            element, width = f"{count}({inner})", width * int(count or 1)
        else:
            field, repeat = numeric_field(rng, mantissa), rng.choice([1, 1, 2, 3])
            element, width = spelt(rng, *field, repeat), field[1] * repeat
        elements.append(element)
        total += width
    if rng.random() < 0.15:
        element, width = hollerith(rng) if with_text and rng.random() < 0.5 else ("/", 0)
        elements.append(element)
        total += width
    return joined(rng, elements), total


def matched_format(rng, keyword, mantissa, word_widths):
    """A field for each item, and records to suit. An item's width is None unless it is a word."""
    elements, records = [], [""]
    for word_width in word_widths:
        if word_width is None:
            field = numeric_field(rng, mantissa)
        else:
            field = "A", rng.randint(1, word_width + (rng.random() < 0.15)), None
        roll = rng.random()
        if roll < 0.1 or len(records[-1]) + field[1] + 9 > RECORD_WIDTHS[keyword]:
            elements.append("/")
            records.append("")
        elif roll < 0.4:
            element, width = hollerith(rng) if roll < 0.25 else ("2X", 2)
            elements.append(element)
            records[-1] += text(rng, width)
        elements.append(spelt(rng, *field))
        records[-1] += _datum(rng, *field[:2])
    return f"FORMAT({joined(rng, elements)})", records


def _datum(rng, kind, width):
    roll = rng.random()
    if kind == "A" or roll < 0.05:
        return text(rng, width)
    if roll < 0.2:
        return "".join(rng.choices("0123456789   ..+-E", k=width))
    number = "".join(rng.choices(digits, k=rng.randint(0, 4 if kind == "I" else 9)))
    if kind != "I" and rng.random() < 0.7:
        point = rng.randint(0, len(number))
        number = f"{number[:point]}.{number[point:]}"
    if kind == "E" and rng.random() < 0.6:
        exponent = rng.choice([rng.randint(-9, 9), rng.randint(-99, 99)])
        number += rng.choice([f"E{exponent}", f"E{exponent:+03}", f"{exponent:+}", "E 2"])
    number = rng.choice(["", "", "-", "+"]) + number
    return (number.ljust(width) if rng.random() < 0.1 else number.rjust(width))[-width:]

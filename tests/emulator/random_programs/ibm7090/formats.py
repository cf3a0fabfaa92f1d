"""FORMATs, and data cards that they can read."""

CHARACTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789+-*/=.,()$  "


def text(rng, length):
    return "".join(rng.choices(CHARACTERS, k=length))


def output_field(rng):
    """A field reads any word as its own kind, so it need not suit its item."""
    kind, width = rng.choice("IIFFEEO"), rng.randint(1, 18)
    if kind in "IO":
        return f"{kind}{width}"
    scale = f"{rng.randint(-2, 3)}P" * (rng.random() < 0.2)
    return f"{scale}{kind}{width}.{rng.randint(0, 9)}"


def field_for(rng, real):
    while (field := output_field(rng))[0] != "O" and (field[0] == "I") == real:
        pass
    return field


def output_format(rng, modes):
    parts = [rng.choice(["1X", "1H ", "1H0", "1H1", "1H+", "2X"])]
    for real in modes:
        if rng.random() < 0.3:
            length = rng.randint(1, 5)
            parts.append(rng.choice([f"{length}X", f"{length}H{text(rng, length)}", "/1X"]))
        parts.append(field_for(rng, real))
    return f"({','.join(parts)}{'/' * rng.choice([0, 0, 0, 1, 2])})"


def repeating_format(rng, real):
    field = field_for(rng, real).rpartition("P")[2]
    count = rng.randint(1, 3)
    forms = (f"(1X,{count}{field})", f"(3H X=,{count}(1X,{field}))", f"(1X,{field}/(2X,2{field}))")
    return rng.choice(forms)


def input_field(rng, real):
    """The field, and the columns that it reads."""
    width = rng.randint(6, 12)
    digits = "".join(rng.choices("0123456789", k=rng.randint(0, 5)))
    if not real:
        return f"I{width}", (rng.choice(["", "-", "+"]) + digits).rjust(width)
    if rng.random() < 0.7:
        point = rng.randint(0, len(digits))
        digits = f"{digits[:point]}.{digits[point:]}"
    exponent = rng.choice(["", "", "E2", "E-3", "+1", "-12", "E 4"]) if digits else ""
    number = (rng.choice(["", "-", "+"]) + digits + exponent)[-width:]
    columns = number.ljust(width) if not exponent and rng.random() < 0.3 else number.rjust(width)
    scale = f"{rng.randint(-2, 2)}P" * (rng.random() < 0.2)
    return f"{scale}{rng.choice('EF')}{width}.{rng.randint(0, 5)}", columns

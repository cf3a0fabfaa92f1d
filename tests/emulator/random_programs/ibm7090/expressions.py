"""The names that a unit may use, and expressions over them."""

import re
from math import prod

LARGEST_INDEX = 2  # a subscript's variable always holds 1 or this

_BUILT_IN = {
    True: "ABSF:R INTF:R MODF:RR SIGNF:RR DIMF:RR FLOATF:I MAX0F:II MAX1F:RRR MIN0F:III MIN1F:RR"
    " SQRTF:R EXPF:R LOGF:R LOG10F:R ATANF:R",
    False: "XABSF:I XINTF:R XMODF:II XSIGNF:II XDIMF:II XFIXF:R XMAX0F:III XMAX1F:RR XMIN0F:II"
    " XMIN1F:RR",
}


def is_real(name):
    return name[0] not in "IJKLMN"


class Scope:
    def __init__(self, rng):
        self.rng = rng
        self.shapes = {}  # of each variable and array
        self.indexes = []
        self.functions = []  # each one's name, mode and dummies' modes
        self._earlier = {True: [], False: []}

    def declare(self, real, shape=()):
        name = self.rng.choice("ABGHPQUVWYZ" if real else "IJKLMN") + str(len(self.shapes) + 1)
        self.shapes[name] = shape
        return name

    def length(self, name):
        return prod(self.shapes[name])

    def constant(self, real):
        rng = self.rng
        if not real:
            return str(rng.choice([rng.randint(0, 12)] * 4 + [rng.randint(0, 999), 32767, 131071]))
        if rng.random() < 0.3:
            return rng.choice(["0.", "1.", "2.", ".5", "10.", ".1", "3."])
        figures = "".join(rng.choices("0123456789", k=rng.randint(1, 11)))
        point = rng.randint(0, min(len(figures), 4))
        exponent = f"E{rng.randint(-25, 30)}" * (rng.random() < 0.1)
        return f"{figures[:point]}.{figures[point:]}{exponent}"

    def subscript(self, size):
        rng = self.rng
        if not self.indexes or rng.random() < 0.4:
            return str(rng.randint(1, size))
        index = rng.choice(self.indexes)
        forms = [index, f"{index}+1", f"2*{index}-1", f"2*{index}"]
        return rng.choice(forms[: {2: 1, 3: 3}.get(size, 4)])

    def variable(self, real):
        name = self.rng.choice([name for name in self.shapes if is_real(name) == real])
        shape = self.shapes[name]
        if len(shape) > 1 and self.rng.random() < 0.15:
            shape = (self.length(name),)
        return name + (f"({','.join(map(self.subscript, shape))})" if shape else "")

    def expression(self, real, depth):
        """Return an expression in which some parts come twice, since the compiler shares those."""
        self._earlier = {True: [], False: []}
        while len(text := self._sum(real, depth)) > 130:
            self._earlier = {True: [], False: []}
        return text

    def _sum(self, real, depth):
        rng = self.rng
        text = rng.choice(["", "", "", "", "-", "+"]) + self._product(real, depth)
        for _ in range(rng.choice([0, 0, 1, 1, 2, 3])):
            text += rng.choice("+-") + self._product(real, depth)
        return text

    def _product(self, real, depth):
        text = self._power(real, depth)
        for _ in range(self.rng.choice([0, 0, 1, 1, 2, 3])):
            text += self.rng.choice("**/") + self._power(real, depth)
        return text

    def _power(self, real, depth):
        rng, base = self.rng, self._operand(real, depth)
        if rng.random() > 0.1:
            return base
        # A negative power of a real that underflows halted the machine.
        exponents = [str(rng.randint(0, 9)), f"XABSF({self.variable(False)})"]
        return f"{base}**{rng.choice([*exponents, self.variable(real), self.constant(real)])}"

    def _operand(self, real, depth):
        rng, chance = self.rng, self.rng.random()
        if depth and chance < 0.3:
            if self._earlier[real] and rng.random() < 0.3:
                return rng.choice(self._earlier[real])
            text = f"({self._sum(real, depth - 1)})" if chance < 0.13 else self._call(real, depth)
            self._earlier[real].append(text)
            return text
        if not real and self.indexes and chance > 0.93:
            return rng.choice(self.indexes)
        return self.constant(real) if chance < 0.5 else self.variable(real)

    def _call(self, real, depth):
        rng = self.rng
        if real and rng.random() < 0.2:
            # The sine of a huge angle is no number, and TANHF is settled only after a product.
            small = f"MIN1F(ABSF({self._sum(True, depth - 1)}),9.E5)"
            return rng.choice([f"SINF({small})", f"COSF(-{small})", f"TANHF({small}*.3)"])
        own = [(name, modes) for name, mode, modes in self.functions if mode == real]
        if own and rng.random() < 0.5:
            name, modes = rng.choice(own)
        else:
            name, letters = rng.choice(_BUILT_IN[real].split()).split(":")
            modes = [letter == "R" for letter in letters]
        return f"{name}({','.join(self._sum(mode, depth - 1) for mode in modes)})"

    def pattern(self, depth=1):
        """An expression for a B card."""
        rng = self.rng

        def operand():
            if depth and rng.random() < 0.2:
                return f"({self.pattern(depth - 1)})"
            octal = "".join(rng.choices("0177234", k=rng.randint(1, 12)))
            return octal if rng.random() < 0.4 else self.variable(True)

        terms = range(rng.randint(1, 3))
        text = "+".join("*".join(operand() for _ in range(rng.randint(1, 2))) for _ in terms)
        # IBM refused a complemented name with a product or a parenthesis added to it.
        first, _, rest = re.sub(r"[0-9]\*(INDEX|LOOP)|\+1[,)]", "", text).partition("+")
        is_safe = "*" in first or not ("*" in rest or "(" in rest)
        return "-" * (is_safe and rng.random() < 0.4) + text

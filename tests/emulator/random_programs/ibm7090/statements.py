"""One program or subprogram, written a statement at a time."""

from tests.emulator.random_programs.ibm7090 import formats
from tests.emulator.random_programs.ibm7090.expressions import LARGEST_INDEX, Scope, is_real

_SHAPES = ((4,), (6,), (2, 2), (3, 4), (2, 3, 2))
_TESTS = ("ACCUMULATOR OVERFLOW ", "QUOTIENT OVERFLOW ", "DIVIDE CHECK ")


class Unit:
    def __init__(self, rng, common, routines):
        self.rng, self.scope = rng, Scope(rng)
        self.cards, self.data, self.numbers = [], [], 0
        self.passes_functions = False
        self.subroutines = [routine for routine in routines if routine[0].startswith("SB")]
        self.functions = [(n, is_real(n), modes) for n, modes in routines if n[:2] != "SB"]
        self.common = [self.scope.declare(real, shape) for real, shape in common]
        shapes = [(), (), *(rng.choice([(), *_SHAPES]) for _ in range(2))]
        self.own = [self.scope.declare(real, shape) for shape in shapes for real in (True, False)]

    def add(self, text, number=None, mark=" "):
        pieces = [text[n : n + 66] for n in range(0, len(text), 66)]
        self.cards.append(f"{mark}{number or '':>4} {pieces[0]}")
        self.cards += [f"     {n}{piece}" for n, piece in enumerate(pieces[1:], 1)]

    def number(self):
        self.numbers += self.rng.randint(1, 9)
        return self.numbers

    def program(self):
        self.add("DIMENSION FORM(12)")
        self.begin()
        self.read_all()
        for _ in range(self.rng.randint(2, 5)):
            self.rng.choice([self.statement] * 4 + [self.transfer])(self.rng.choice([0, 1, 1, 2]))
        self.show(",".join(self.scope.shapes), "(1X,8O14)")
        self.add(self.rng.choice(["CALL EXIT", "STOP", "STOP 77"]))
        if self.passes_functions:
            self.add("SQRT,ATAN", mark="F")
        self.add("END")
        return self.cards

    def subprogram(self, name, modes):
        """Return a subprogram's cards. A FUNCTION prints nothing and changes no argument."""
        scope, is_function = self.scope, not name.startswith("SB")
        dummies = [scope.declare(real) for real in modes]
        self.add(f"{'FUNCTION' if is_function else 'SUBROUTINE'} {name}({','.join(dummies)})")
        self.begin()
        for _ in range(self.rng.randint(0, 2)):
            if is_function:
                target = self.rng.choice(self.own[:4])
                self.add(f"{target}={scope.expression(is_real(target), 1)}")
            else:
                self.statement(0)
        if is_function:
            self.add(f"{name}={scope.expression(self.rng.random() < 0.5, 1)}")
        self.add("RETURN")
        self.add("END")
        return self.cards

    def begin(self):
        rng, scope = self.rng, self.scope
        pairs = []
        for host in rng.sample(self.own[4:] + self.common, rng.choice([0, 1, 2])):
            element = f"({rng.randint(1, scope.length(host))})" * bool(scope.shapes[host])
            # EQUIVALENCE moves a name to the front of COMMON, where the others may not expect it.
            if host not in self.common or len({*map(is_real, self.common)}) == 1:
                pairs.append(f"({host}{element},{scope.declare(is_real(host))})")
        arrays = [f"{n}({','.join(map(str, shape))})" for n, shape in scope.shapes.items() if shape]
        for keyword, names in (
            ("DIMENSION", arrays),
            ("COMMON", self.common),
            ("EQUIVALENCE", pairs),
        ):
            if names:
                self.add(f"{keyword} {','.join(names)}")
        for number in range(rng.choice([0, 0, 1, 2])):
            real, inner = rng.random() < 0.5, Scope(rng)
            inner.shapes = dict.fromkeys(["DUM", "NUM", *self.own[:4]], ())
            inner.functions = list(scope.functions)
            name = f"{'OWN' if real else 'XOWN'}{number}F"
            self.add(f"{name}(DUM,NUM)={inner.expression(rng.random() < 0.5, 1)}")
            scope.functions.append((name, real, [True, False]))
        scope.functions += self.functions
        self.add(f"INDEX={rng.randint(1, LARGEST_INDEX)}")
        scope.indexes.append("INDEX")
        for _ in range(rng.randint(1, 3)):
            real = rng.random() < 0.5
            self.add(f"{self.own_variable(real)}={rng.choice(['', '-'])}{scope.constant(real)}")

    def read_all(self):
        """Read a value into every variable, which IBM compiles far faster than assignments."""
        rng, scope = self.rng, self.scope
        for real, layout in ((True, "(4E18.0)"), (False, "(4I18)")):
            names = [name for name in self.own + self.common if is_real(name) == real]
            self.show(",".join(names), layout, "READ ")
            values = [
                (rng.choice(["", "", "-"]) + scope.constant(real)).rjust(18)
                for _ in range(sum(map(scope.length, names)))
            ]
            self.data += ["".join(values[n : n + 4]) for n in range(0, len(values), 4)]

    def own_variable(self, real):
        while (name := self.scope.variable(real)).partition("(")[0] not in self.own + self.common:
            pass
        return name

    def statement(self, depth):
        kinds = [self.assignment] * 5 + [self.output, self.output, self.call, self.bits, self.light]
        self.rng.choice(kinds + [self.loop, self.loop, self.branch, self.branch] * bool(depth))(
            depth
        )

    def assignment(self, _):
        rng, real = self.rng, self.rng.random() < 0.6
        target = self.own_variable(real != (rng.random() < 0.15))
        self.add(f"{target}={self.scope.expression(real, rng.randint(0, 2))}")
        if rng.random() < 0.5:
            self.show(target, "(1X,O12)")

    def show(self, items, layout, keyword="PRINT "):
        self.add(f"{keyword}{(number := self.number())},{items}")
        self.add(f"FORMAT{layout}", number)

    def output(self, _):
        rng, scope = self.rng, self.scope
        keyword = rng.choice(["PRINT ", "WRITE OUTPUT TAPE 6,", "PUNCH ", "WRITE OUTPUT TAPE 7,"])
        arrays = [name for name, shape in scope.shapes.items() if shape]
        if arrays and rng.random() < 0.4:
            name = rng.choice(arrays)
            loop = (
                f"({name}(LIST),LIST={rng.randint(1, 3)},{scope.length(name)},{rng.randint(1, 2)})"
            )
            layout = formats.repeating_format(rng, is_real(name))
            self.show(rng.choice([name, loop]), layout, keyword)
        else:
            modes = [rng.random() < 0.6 for _ in range(rng.randint(1, 3))]
            items = ",".join(map(scope.variable, modes))
            self.show(items, formats.output_format(rng, modes), keyword)

    def call(self, depth):
        if not self.subroutines:
            return self.assignment(depth)
        name, modes = self.rng.choice(self.subroutines)
        self.add(f"CALL {name}({','.join(self.scope.expression(real, 1) for real in modes)})")

    def bits(self, _):
        if self.rng.random() < 0.3:
            length = self.rng.randint(1, 7)
            self.add(f"WORD={length}H{formats.text(self.rng, length - 1)}Z")
            self.show("WORD,WORD", f"(1X,A{self.rng.randint(1, 8)},O14)")
        else:
            self.add(f"WORD={self.scope.pattern()}", mark="B")
            self.show("WORD", f"(1X,O{self.rng.randint(6, 14)})")

    def light(self, _):
        self.add(f"SENSE LIGHT {self.rng.choice([0, 1, 1, 2, 2, 3, 4])}")

    def loop(self, depth):
        """Add a DO, and then print its index, which is set only if the range has a use for it."""
        rng, scope, last = self.rng, self.scope, self.number()
        index, way_out = f"LOOP{depth}", self.number() if rng.random() < 0.3 else None
        self.add(f"{index}=7")
        self.add(f"DO {last} {index}={rng.choice(['1,2', '1,INDEX', 'INDEX,2', '1,2,2', '2,2'])}")
        scope.indexes.append(index)
        for _ in range(rng.randint(1, 3)):
            self.statement(depth - 1)
        if way_out:
            self.add(f"IF({scope.expression(True, 0)}){way_out},{last},{last}")
        scope.indexes.pop()
        self.add("CONTINUE", last)
        if way_out:
            self.add("CONTINUE", way_out)
        self.show(index, "(1X,I5)")

    def branch(self, depth):
        rng, scope, end = self.rng, self.scope, self.number()
        kind = rng.randrange(8)
        ways = [self.number() for _ in range(3 if kind < 3 else 2)]
        listed = ",".join(map(str, ways))
        if kind < 3:
            self.add(f"IF({scope.expression(rng.random() < 0.5, 1)}){listed}")
        elif kind == 3:
            self.add(f"GO TO ({listed}),{rng.choice(scope.indexes)}")
        elif kind == 4:
            self.add(f"ASSIGN {rng.choice(ways)} TO NEXT")
            self.add(f"GO TO NEXT,({listed})")
        else:
            senses = f"(SENSE LIGHT {rng.randint(1, 4)})", f"(SENSE SWITCH {rng.randint(1, 6)})"
            self.add(f"IF {rng.choice([*senses, *senses, *_TESTS])}{listed}")
        for way in ways:
            self.add(f"MARK={way}", way)
            self.statement(depth - 1)
            self.add(f"GO TO {end}")
        self.add("CONTINUE", end)
        self.show("MARK", "(1X,I5)")

    def transfer(self, _):
        """Add input or a use of a tape. It must run just once, so that it has its data cards."""
        rng, kind = self.rng, self.rng.randrange(6)
        modes = [rng.random() < 0.6 for _ in range(rng.randint(1, 5))]
        source, target = (",".join(map(self.own_variable, modes)) for _ in range(2))
        tape = rng.choice([2, 3, 4, 8])
        if kind < 2:
            fields, columns = zip(*(formats.input_field(rng, real) for real in modes), strict=True)
            self.data.append("".join(columns))
            self.show(target, f"({','.join(fields)})", rng.choice(["READ ", "READ INPUT TAPE 5,"]))
        elif kind == 2:
            self.add(f"WRITE TAPE {tape},INDEX")
            self.add(f"WRITE TAPE {tape},{source}")
            self.add(f"BACKSPACE {tape}")
            self.add(f"READ TAPE {tape},{target}")
            self.add(f"REWIND {tape}")
        elif kind == 3:
            layout = f"({','.join('E16.8' if real else 'I8' for real in modes)})"
            self.show(source, layout, f"WRITE OUTPUT TAPE {tape},")
            self.add(f"REWIND {tape}")
            self.show(target, layout, f"READ INPUT TAPE {tape},")
            self.add(f"REWIND {tape}")
        elif kind == 4:
            self.data.append(formats.output_format(rng, modes[:3]))
            self.show("FORM", "(12A6)", "READ ")
            self.add(f"PRINT FORM,{','.join(map(self.scope.variable, modes[:3]))}")
        else:
            self.passes_functions = True
            argument = self.scope.variable(True)
            self.add(f"{self.own_variable(True)}=APPLY({rng.choice(['SQRT', 'ATAN'])},{argument})")
        self.show(target, "(1X,5O14)")

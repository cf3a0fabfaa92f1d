"""Has Lark turn the grammar into LALR tables, keeps them on disk, and parses by them.

Importing Lark takes longer than a short job takes to run, so a run that finds its tables kept
does without.
"""

import functools
import marshal
import os
import re
import sys
import zlib
from contextlib import suppress
from typing import Any, NamedTuple

from emulator.syntax.dialect import Dialect, Form

_MARK = re.compile(r"// (if|unless): (.+)")
_END = "$END"
_LAYOUT_VERSION = 1

# For each child of a rule: leave it out, keep it, splice it in, or put None in for a missing part.
_DROP, _KEEP, _SPLICE, _NONE = range(4)


class Token(NamedTuple):
    text: str
    start: int


class Unparsable(Exception):
    """The grammar cannot go on at this index of the statement's text."""

    def __init__(self, index: int) -> None:
        self.index = index


class Tables:
    """`actions` gives each state's moves: to a state or, if negative, by rule ~n."""

    def __init__(
        self,
        starts: dict[str, tuple[int, int]],
        actions: list[dict[str, int]],
        rules: list[tuple[str, str, int, bool, list[int]]],
        terminals: list[str],
    ) -> None:
        self._starts, self._actions, self._rules = starts, actions, rules
        # Most reductions only hand one child up a level of precedence.
        self._renames = [
            name if may_pass_on and treatments == [_KEEP] else ""
            for name, _, _, may_pass_on, treatments in rules
        ]
        self._pattern = functools.cache(lambda state: re.compile(terminals[state]))

    def parse(self, text: str, start: str, builder: object) -> Any:
        """What the builder's methods make of the text. Each is named for a rule."""
        first, last = self._starts[start]
        states, values, index = [first], list[Any](), 0
        while True:
            found = self._pattern(states[-1]).match(text, index)
            if not found and index < len(text):
                raise Unparsable(index)
            kind = found.lastgroup if found and found.lastgroup else _END
            while (action := self._actions[states[-1]].get(kind)) is not None and action < 0:
                if name := self._renames[~action]:
                    states[-1] = self._actions[states[-2]][name]
                else:
                    self._reduce(~action, states, values, builder)
                if kind == _END and states[-1] == last:
                    return values[-1]
            if action is None or not found:
                raise Unparsable(index)
            states.append(action)
            values.append(Token(found[0], index))
            index = found.end()

    def _reduce(self, rule: int, states: list[int], values: list[Any], builder: object) -> None:
        name, method, length, may_pass_on, treatments = self._rules[rule]
        taken, children = iter(values[len(values) - length :]), list[Any]()
        del states[len(states) - length :], values[len(values) - length :]
        for treatment in treatments:
            child = None if treatment == _NONE else next(taken)
            if treatment == _SPLICE:
                children += child or ()
            elif treatment != _DROP:
                children.append(child)
        if method.startswith("_"):
            values.append(children)
        elif may_pass_on and len(children) == 1:
            values.append(children[0])
        else:
            values.append(getattr(builder, method)(*children))
        states.append(self._actions[states[-1]][name])


@functools.cache
def tables_for(dialect: Dialect) -> Tables:
    with open(os.path.join(os.path.dirname(__file__), "fortran.lark"), encoding="utf-8") as file:
        grammar = "".join(line for line in file if _belongs(line, dialect))
    key = f"{_LAYOUT_VERSION}-{zlib.crc32(grammar.encode()):08x}.{sys.implementation.cache_tag}"
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    path = os.path.join(home, "chipline", f"tables-{key}")
    with suppress(OSError, EOFError, ValueError, TypeError), open(path, "rb") as kept:
        checksum, content = kept.read(4), kept.read()
        if os.path.isabs(home) and checksum == zlib.crc32(content).to_bytes(4):
            return Tables(*marshal.loads(content))
    content = marshal.dumps(_built(grammar))
    if os.path.isabs(home):
        with suppress(OSError):
            os.makedirs(os.path.dirname(path), mode=0o700, exist_ok=True)
            with open(path, "wb") as fresh:
                fresh.write(zlib.crc32(content).to_bytes(4) + content)
    return Tables(*marshal.loads(content))


def _belongs(line: str, dialect: Dialect) -> bool:
    mark = _MARK.search(line)
    return not mark or (mark[2].strip() in dialect.constructs) == (mark[1] == "if")


def _built(grammar: str) -> tuple[Any, ...]:
    from lark import Lark
    from lark.parsers.lalr_analysis import Shift

    starts = [form.value for form in Form if form is not Form.FORMAT]
    lark: Any = Lark(grammar, parser="lalr", start=starts)
    table = lark.parser.parser.parser.parse_table
    numbers = {rule: number for number, rule in enumerate(lark.rules)}
    actions = [
        {
            str(symbol): target if action is Shift else ~numbers[target]
            for symbol, (action, target) in table.states[state].items()
        }
        for state in range(len(table.states))
    ]
    # As in Lark's own lexer, a state looks only for what it can take, the longest first.
    ranked = sorted(lark.terminals, key=lambda t: (-t.priority, -t.pattern.max_width, t.name))
    terminals = [
        "|".join(f"(?P<{t.name}>{t.pattern.to_regexp()})" for t in ranked if t.name in moves)
        for moves in actions
    ]
    ends = {start: (table.start_states[start], table.end_states[start]) for start in starts}
    return ends, actions, list(map(_rule_entry, lark.rules)), [t or "(?!)" for t in terminals]


def _rule_entry(rule: Any) -> tuple[str, str, int, bool, list[int]]:
    def treatment(symbol: Any) -> int:
        if symbol.is_term:
            return _DROP if symbol.filter_out and not rule.options.keep_all_tokens else _KEEP
        return _SPLICE if symbol.name.startswith("_") else _KEEP

    name, symbols = str(rule.origin.name), iter(rule.expansion)
    missing = rule.options.empty_indices or [False] * len(rule.expansion)
    treatments = [_NONE if is_missing else treatment(next(symbols)) for is_missing in missing]
    may_pass_on = bool(rule.options.expand1 and not rule.alias)
    return name, str(rule.alias or name), len(rule.expansion), may_pass_on, treatments

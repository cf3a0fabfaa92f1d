"""The parser alone: a statement's text in, and its tree or the place where it stops out."""

import pytest

from emulator.checker import typed
from emulator.decks.reading import read_cards
from emulator.machines import machine_named
from emulator.syntax import grammar, nodes
from emulator.syntax.parser import Unparsable, parse_statement
from tests.emulator.sample_decks import deck


def tree(*cards, machine="1620"):
    dialect = machine_named(machine).dialect
    (source,) = dialect.cards.statements(read_cards(deck(*cards), "a.f"))
    return parse_statement(source, dialect).tree


def bracketed(node):
    match node:
        case nodes.Binary(_, operator, left, right):
            return f"({bracketed(left)}{operator}{bracketed(right)})"
        case nodes.Negation(_, operand):
            return f"(-{bracketed(operand)})"
        case nodes.Group(_, inner):
            return bracketed(inner)
    return node.name


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("A+B*C", "(A+(B*C))"),
        ("A-B-C", "((A-B)-C)"),
        ("A/B*C", "((A/B)*C)"),
        ("A**B**C", "(A**(B**C))"),
        ("-A**B", "(-(A**B))"),
        ("-A*B", "((-A)*B)"),
        ("---A", "(-A)"),
        ("(A+B)*C", "((A+B)*C)"),
    ],
)
def test_operators_bind_as_in_fortran(written, meant):
    assert bracketed(tree(f"X={written}").value) == meant


def test_a_comma_makes_a_loop_of_what_is_otherwise_an_assignment():
    assignment, loop = tree("DO 5 I=1.5"), tree("DO 5 I=1,5")
    assert (assignment.target.name, assignment.value.text) == ("DO5I", "1.5")
    assert (loop.last.number, loop.loop.variable.name, loop.loop.limit.value) == (5, "I", 5)
    assert loop.loop.step is None


def test_a_node_keeps_its_card_and_column_through_blanks_and_continuation():
    total = tree("X = A", ">     1   +  B").value
    places = [
        (node.place.card.line, node.place.column) for node in (total.left, total, total.right)
    ]
    assert places == [(1, 11), (2, 10), (2, 13)]


def test_a_list_nests_its_implied_loops():
    transfer = tree("PRINT 1,X,((A(I,J),I=1,2),J=1,N,2)")
    single, outer = transfer.items
    (inner,) = outer.items
    assert (transfer.keyword, transfer.format.number, single.name) == ("PRINT", 1, "X")
    assert (outer.loop.variable.name, outer.loop.step.value) == ("J", 2)
    assert (inner.loop.variable.name, inner.items[0].name) == ("I", "A")


def test_a_text_constant_keeps_its_blanks():
    assert tree("CALL SHOW(5HA B  )", machine="7090").arguments[0].text == "A B  "


def test_assign_gives_the_place_of_its_number():
    label = tree("ASSIGN 25 TO N", machine="7090").label
    assert (label.number, label.place.column) == (25, 14)


@pytest.mark.parametrize(("text", "index"), [("X=A*-B", 4), ("X=(A", 4), ("X=A$B", 3), ("GOTO", 4)])
def test_a_statement_that_does_not_parse_says_where_it_stopped(text, index):
    failure = tree(text)
    assert (type(failure), failure.index) == (Unparsable, index)


@pytest.mark.parametrize(("text", "owner"), [("REWIND 2", "7090"), ("FIND (3)", "1620")])
def test_a_dialect_has_only_its_own_statements(text, owner):
    parses = {name for name in ("1620", "7090") if isinstance(tree(text, machine=name), nodes.Node)}
    assert parses == {owner}


def test_nodes_of_different_kinds_differ_and_none_is_false():
    assert typed.Return(None) != typed.Perform(None)
    assert not typed.Return(None) == typed.Perform(None)  # noqa: SIM201
    assert nodes.Skip(1) != nodes.Scale(1) != (1,)
    assert nodes.Skip(1) == nodes.Skip(1) != nodes.Skip(2)
    assert len({nodes.Skip(1), nodes.Skip(1), nodes.Scale(1)}) == 2
    assert nodes.Slash() and typed.Pause()


@pytest.mark.parametrize("damage", ["cut short", "no folder"])
def test_the_parser_is_built_again_when_its_cache_is_of_no_use(tmp_path, monkeypatch, damage):
    dialect = machine_named("1620").dialect
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "caches"))
    if damage == "no folder":
        (tmp_path / "caches").write_text("a file in the folder's place")
    else:
        grammar.lark_parser(dialect, None)
        (cache,) = (tmp_path / "caches" / "chipline").iterdir()
        cache.write_bytes(cache.read_bytes()[:500])
    assert grammar.lark_parser(dialect, None).parse("GOTO5", "statement").data == "go_to"

"""One slip gives one error, in words that say what to change. golden/rejected has IBM's numbers."""

import random

import pytest

import emulator
from tests.emulator.random_programs import random_deck


def diagnostics(*statements):
    cards = [s if s.startswith(" ") else f"      {s}" for s in (*statements, "END")]
    return emulator.check("||JOB\n||FOR 5\n" + "\n".join(cards) + "\n")


@pytest.mark.parametrize(
    ("statements", "words"),
    [
        (["DIMENSON A(3),B(3)", "A(1)=1.", "B(1)=A(1)"], "did you mean DIMENSION?"),
        (["DIMMENSION A(3)", "X=1.", "A(1)=X"], "did you mean DIMENSION?"),
        (["SUBROTINE S(X)", "X=1.", "RETURN"], "did you mean SUBROUTINE?"),
        (["SUBROUTINE S(X)", "X=1.", "RETRUN"], "did you mean RETURN?"),
        (["DEFINE DSK (2,5)", "FIND (1)"], "did you mean DEFINE DISK?"),
        (["X=1.", "SUBROUTINE S", "RETURN"], "must be the first statement"),
        (["IF (SENSE SWICH 1) 1,1", "    1 STOP"], "did you mean SENSE SWITCH?"),
        (["DO 1O I=1,3", "   10 CONTINUE"], "the letter O stands for a 0"),
        (["DO 10, I=1,3", "   10 CONTINUE"], "leave this comma out"),
        (["PRINT 9", "  , 9 FORMAT(2H A)"], "no such statement"),
        (["X=2,5"], "a number has a point, never a comma"),
        (["X=2.(Y+1.)"], "a product needs *"),
        (["X=Y^2"], "write a power with **"),
        (["COMMON X", "G(X)=X*X"], "give the dummy a name of its own"),
    ],
)
def test_one_slip_gives_one_error(statements, words):
    (only,) = diagnostics(*statements)
    assert only.severity == "error"
    assert words in str(only)


@pytest.mark.parametrize(
    ("statements", "words"),
    [
        (["    1 FORMAT(120(1H-))"], "120 acts as 1"),
        (["    1 FORMAT(I3,2/I3)"], "write each / out"),
        (["X=1.", "+Y=2."], "began a new statement"),
        (["DIMENSION A(3)", "CALL S(A+1.)"], "only its first element"),
        (["DIMENSION A(3)", "G(X)=X", "CALL S(G(A(I)))"], "address in place of its value"),
        (["DO 1 I=1,3", "    1 DIMENSION A(3)", "X=1."], "takes in the next statement"),
    ],
)
def test_what_ibm_passed_but_nobody_means_gets_a_warning(statements, words):
    (only,) = (each for each in diagnostics(*statements) if each.topic != "unset")
    assert only.severity == "warning"
    assert words in str(only)


def test_switch_4_makes_accept_wait_for_the_line_again():
    deck = "      ACCEPT 1,I\n    1 FORMAT(I2)\n      END\n"
    result = emulator.run(deck, switches={4: 0}, typed="11\n22\n")
    assert result.console == "11\n22\n"
    assert result.variables["I"] is None
    assert "sense switch 4" in result.warnings[0].message


@pytest.mark.parametrize("seed", range(5))
def test_every_mistyped_statement_is_accounted_for(seed):
    """The grammar and the second reading that explains its refusals must take the same language."""
    rng, cards = random.Random(seed), random_deck(seed).cards.splitlines()
    for n, card in enumerate(cards):
        if len(card) > 8 and card[0] in " 0123456789" and card.strip() != "END":
            at = rng.randrange(6, len(card))
            cards[n] = card[:at] + rng.choice(["", *"(),.=+*A1"]) + card[at + rng.randint(0, 1) :]
    errors = [d for d in emulator.check("\n".join(cards)) if d.severity == "error"]
    assert errors
    assert not [error for error in errors if "makes no sense" in error.message]

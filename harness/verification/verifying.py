"""Checks every table and claim of the thesis, with Hoffman's program or an edited copy."""

import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from harness.options.rates import CDEV, keyed_card_rates
from harness.running.appendix_f import AppendixF, hoffmans_program
from harness.verification.claims import (
    CANNOT_BE_COMPUTED,
    FAILS,
    HOLDS,
    Claim,
    Thesis,
    check_claims,
)
from harness.verification.figures import Counts, Figure, Move, TableCheck
from harness.verification.hand_tables import check_hand_tables
from harness.verification.program_tables import (
    check_program_tables,
    explained_by_late_card,
    without_late_card,
)
from pyport.common.display import Summarised, Table


@dataclass(frozen=True, repr=False)
class Verification(Summarised):
    """The outcome of checking every table and every claim of the thesis."""

    source: AppendixF
    rates: Mapping[str, float]  # only those that were changed
    thesis: Thesis
    by_program: list[TableCheck]  # the tables that the 1620 printed
    by_hand: list[TableCheck]  # the tables that Hoffman worked on paper
    claims: list[Claim]
    # The entries that the user's program or rates changed. It is None if neither was given.
    moves: list[Move] | None = None
    # How many printed numbers match without `LATE_CARD`. It is None if `moves` is not.
    matching_without_late_card: int | None = None
    warnings: tuple[str, ...] = ()

    @property
    def figures(self) -> int:
        """How many numbers there are in the thesis's tables that the 1620 printed."""
        return Counts.of(self.by_program).figures

    @property
    def matching(self) -> int:
        """How many of the numbers that the 1620 printed in the thesis this run reproduced."""
        return Counts.of(self.by_program).matching

    @property
    def unexplained(self) -> int:
        """How many entries of any table differ for no known reason."""
        return Counts.of([*self.by_program, *self.by_hand]).unexplained

    @property
    def passed(self) -> bool:
        """Whether every entry that differs from the thesis has a reason. Claims do not count."""
        return not self.unexplained

    def unmoved_differences(self, table: TableCheck) -> list[Figure]:
        """Return a table's entries that differ from the thesis, except those the user changed.

        The entries that an edited program or a rate changed are in `moves`.
        """
        moved = {(move.row, move.column) for move in self.moves or () if move.table == table.table}
        return [figure for figure in table.differences if (figure.row, figure.column) not in moved]

    def tallies(self) -> list[str]:
        """Return three sentences: how many claims hold, and how many entries of each kind match.

        The kinds are those that the 1620 printed and those that Hoffman worked by hand.
        """
        by_hand = Counts.of(self.by_hand)
        verdicts = [claim.verdict for claim in self.claims]
        holding, failing, others = map(verdicts.count, (HOLDS, FAILS, CANNOT_BE_COMPUTED))
        return [
            f"Of {len(verdicts)} claims, {holding} hold, {failing} fail and {others} cannot be "
            "computed.",
            f"{self.matching} of {self.figures} printed figures match character for character.",
            f"{by_hand.matching} of {by_hand.figures} entries worked by hand match character for "
            "character.",
        ]

    def verdicts_table(self) -> Table:
        """Return a table of the thesis's claims, each with its verdict."""
        rows = [(claim.where, claim.claim, claim.verdict.upper()) for claim in self.claims]
        return Table(("where", "claim", "verdict"), rows, "<<<")

    def _summary(self) -> list[str | Table]:
        return [*self.tallies(), self.verdicts_table()]


def verify(
    program: str | os.PathLike[str] | None = None, rates: Mapping[str, float | str] | None = None
) -> Verification:
    """Check every table and claim of the thesis, as `chipline verify` does.

    `program` is a folder of edited source files, as ``--program`` takes it. `rates` changes some
    rates by the names that ``--rate`` takes, such as ``{"R7": 7000}``.
    """
    source = hoffmans_program() if program is None else AppendixF.read(os.fspath(program))
    return verify_source(source, keyed_card_rates(rates or {}))


def verify_source(source: AppendixF, rates: Mapping[str, float]) -> Verification:
    """Check every table and claim of the thesis, running the program `source`.

    `rates` holds any changed rates by `Rates` field name, and may hold CDEV. With a user's program
    or any rates, the result also lists the entries that differ from a run without them.
    """
    without = check_program_tables(without_late_card())
    hoffmans_tables = explained_by_late_card(check_program_tables(hoffmans_program()), without)
    thesis = Thesis({key: rates[key] for key in rates if key != CDEV})
    by_hand = check_hand_tables(thesis)
    found = Verification(source, rates, thesis, hoffmans_tables, by_hand, check_claims(thesis))
    if source is hoffmans_program() and not rates:
        return replace(found, matching_without_late_card=Counts.of(without).matching)

    warnings: list[str] = []
    by_program = check_program_tables(source, rates, warnings.append)
    before = [*hoffmans_tables, *check_hand_tables(Thesis({}))]
    return replace(
        found,
        by_program=list(map(_with_old_reasons, by_program, hoffmans_tables)),
        moves=list(_moves(before, [*by_program, *by_hand])),
        warnings=tuple(dict.fromkeys(warnings)),
    )


def _with_old_reasons(new: TableCheck, old: TableCheck) -> TableCheck:
    """Return `new`, with the reason from `old` on each entry whose computed value is the same."""
    pairs = zip(new.figures, old.figures, strict=True)
    return replace(new, figures=tuple(o if n.computed == o.computed else n for n, o in pairs))


def _moves(before: Sequence[TableCheck], after: Sequence[TableCheck]) -> Iterator[Move]:
    """Yield each entry whose computed value differs between two checks of the same tables."""
    for old_table, new_table in zip(before, after, strict=True):
        for old, new in zip(old_table.figures, new_table.figures, strict=True):
            if old.computed != new.computed:
                place = new_table.table, new.row, new.column
                yield Move(*place, new.printed, old.computed, new.computed)

"""All the tables for one program at one set of rates, beside those for Hoffman's own."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from harness.options.rates import CDEV
from harness.running.appendix_f import AppendixF, hoffmans_program
from harness.verification.figures import Move, TableCheck
from harness.verification.hand_tables import check_hand_tables
from harness.verification.program_tables import (
    check_program_tables,
    explained_by_late_card,
    without_late_card,
)


@dataclass(frozen=True)
class Verification:
    source: AppendixF
    rates: Mapping[str, float]
    by_program: list[TableCheck]
    by_hand: list[TableCheck]
    moves: list[Move] | None = None  # None for Hoffman's program at his decks' rates
    matching_without_late_card: int | None = None  # found only in that case
    warnings: tuple[str, ...] = ()

    @property
    def unexplained(self) -> int:
        return sum(table.unexplained for table in (*self.by_program, *self.by_hand))


def verify(source: AppendixF, rates: Mapping[str, float]) -> Verification:
    hoffmans = hoffmans_program()
    if source is hoffmans and not rates:
        without = check_program_tables(without_late_card())
        by_program = explained_by_late_card(check_program_tables(hoffmans), without)
        matching = sum(table.matching for table in without)
        return Verification(source, rates, by_program, check_hand_tables(), None, matching)

    warnings: list[str] = []
    by_program = check_program_tables(source, rates, warnings.append)
    by_hand = check_hand_tables({key: rates[key] for key in rates if key != CDEV})
    own = verify(hoffmans, {})
    return Verification(
        source,
        rates,
        list(map(_with_old_reasons, by_program, own.by_program)),
        by_hand,
        list(_moves([*own.by_program, *own.by_hand], [*by_program, *by_hand])),
        warnings=tuple(dict.fromkeys(warnings)),
    )


def _with_old_reasons(new: TableCheck, old: TableCheck) -> TableCheck:
    """A figure that has not moved differs for the reason that it always did."""
    pairs = zip(new.figures, old.figures, strict=True)
    return replace(new, figures=tuple(o if n.computed == o.computed else n for n, o in pairs))


def _moves(before: list[TableCheck], after: list[TableCheck]) -> Iterator[Move]:
    for old_table, new_table in zip(before, after, strict=True):
        for old, new in zip(old_table.figures, new_table.figures, strict=True):
            if old.computed != new.computed:
                place = new_table.table, new.row, new.column
                yield Move(*place, new.printed, old.computed, new.computed)

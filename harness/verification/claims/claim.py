"""A claim with its verdict, and the decorator that makes a function into the check of one."""

from collections.abc import Callable
from dataclasses import dataclass

from harness.reporting.documents import Picture
from harness.verification.claims.thesis import Thesis
from pyport.common.display import Summarised, Table
from pyport.errors import InputError

HOLDS = "holds"
FAILS = "fails"
CANNOT_BE_COMPUTED = "cannot be computed"


@dataclass(frozen=True)
class Finding:
    """The outcome of testing one claim. `holds` is None if no computation can settle it."""

    holds: bool | None
    evidence: str
    tables: tuple[Table, ...] = ()
    pictures: tuple[Picture, ...] = ()


@dataclass(frozen=True, repr=False)
class Claim(Summarised):
    """One claim of the thesis, with its verdict and the evidence for that verdict."""

    claim: str
    where: str
    verdict: str  # HOLDS, FAILS or CANNOT_BE_COMPUTED
    evidence: str
    tables: tuple[Table, ...] = ()
    pictures: tuple[Picture, ...] = ()

    def _summary(self) -> list[str | Table]:
        return [f"{self.where}: {self.claim}", f"It {self.verdict}. {self.evidence}", *self.tables]


Check = Callable[[Thesis], Claim]


def claim(where: str, statement: str) -> Callable[[Callable[[Thesis], Finding]], Check]:
    """Make a decorator that turns a function returning a `Finding` into one returning a `Claim`.

    `statement` is the claim in our words, and `where` is its place in the thesis. If the function
    raises `InputError`, the verdict is that the claim cannot be computed.
    """

    def decorate(find: Callable[[Thesis], Finding]) -> Check:
        def check(thesis: Thesis) -> Claim:
            try:
                found = find(thesis)
            except InputError as refusal:  # The port may be unable to work at a user's rates.
                found = Finding(None, f"At these rates, {refusal.cause}.")
            verdict = {True: HOLDS, False: FAILS, None: CANNOT_BE_COMPUTED}[found.holds]
            return Claim(statement, where, verdict, found.evidence, found.tables, found.pictures)

        return check

    return decorate

"""Detects the failure of the 1967 search that we call a collapse, and words the warnings for it.

The search finds each concentration by Newton's method. It has collapsed if that method overshoots
to a concentration near zero and stops there, or never stops.
"""

from collections.abc import Sequence
from typing import Protocol

COST_CEILING = 100.0
"""1967 quirk: the best cost so far starts here, so a dearer combination is never kept."""

COLLAPSE_FIX = "for the cheapest design, give a network file to `chipline optimize`"

# Near zero the cost goes as 1 / C^3, so Newton's step is C / 4 however far off the root may be.
_COLLAPSED_STEP_SHARE = 0.15
_COLLAPSED_BELOW = 0.05


class Tried(Protocol):
    """A combination of pipe sizes that the search has tried, with how Newton's method ended."""

    @property
    def cost_per_ton_mile(self) -> float: ...
    @property
    def collapsed(self) -> bool: ...
    @property
    def endless(self) -> bool: ...


def stopped_near_zero(concentration: float, last_step: float) -> bool:
    """Say whether Newton's method stopped only because its steps are small near zero."""
    far_from_root = last_step >= _COLLAPSED_STEP_SHARE * (concentration - last_step)
    return far_from_root and concentration < _COLLAPSED_BELOW


def collapse_notes(tried: Sequence[Tried]) -> list[str]:
    """Return sentences that say how many combinations collapsed, and in what way."""
    endless = sum(combination.endless for combination in tried)
    near_zero = sum(combination.collapsed for combination in tried) - endless
    ways = (
        (near_zero, "overshot to a concentration near zero and took that for the answer"),
        (endless, "never settles, and the 1620 would go round for ever"),
    )
    return [
        f"the 1967 search collapsed in {count} of {len(tried)} combinations: Newton's method {way}"
        for count, way in ways
        if count
    ]


def result_notes(tried: Sequence[Tried]) -> list[str]:
    """Return a warning on how far the 1967 search's reported design can be trusted.

    The list is empty if no combination collapsed and at least one was cheap enough to keep.
    """
    kept = [combination for combination in tried if combination.cost_per_ton_mile <= COST_CEILING]
    if not kept:
        return [
            f"every combination tried costs over ${COST_CEILING:.0f} a ton-mile, so the "
            "1967 search keeps none and has no optimum to report"
        ]
    if min(reversed(kept), key=lambda combination: combination.cost_per_ton_mile).collapsed:
        return ["the design reported is one of those, and is not the optimum"]
    if any(combination.collapsed for combination in tried):
        return ["the design reported is not one of those, but may not be the cheapest"]
    return []

"""Paired tests of a claim that one method's figures are below another's, and their verdicts."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum

import numpy as np
import pandas as pd

from lrp.lab.report.page.statistics import LEVEL, holm, signed_ranks

REPRODUCED = "reproduced"
NOT_REPRODUCED = "not reproduced"
INCONCLUSIVE = "inconclusive"
_DECIMALS = 9  # of the logarithm of a ratio; rounded to these, equal ratios are ties


class Lean(Enum):
    """What a test says of a claim."""

    FOR = "for"
    AGAINST = "against"
    NEITHER = "neither"


@dataclass(frozen=True)
class PairedTest:
    """Wilcoxon's signed-rank test of the null hypothesis that neither side tends to be lower."""

    effect: float  # the geometric mean of first over second, less one, in percent
    lower: int  # instances on which the first is lower
    equal: int
    higher: int
    raw_p: float
    p: float  # after any correction for other tests
    first_ranks_lower: bool

    @property
    def lean(self) -> Lean:
        """What the test says of the claim that the first is lower."""
        if self.p >= LEVEL:
            return Lean.NEITHER
        return Lean.FOR if self.first_ranks_lower else Lean.AGAINST

    @property
    def lean_to_sameness(self) -> Lean:
        """What the test says of the claim that the two agree on every instance."""
        if self.lower + self.higher == 0:
            return Lean.FOR
        return Lean.AGAINST if self.p < LEVEL else Lean.NEITHER

    @property
    def powerless(self) -> bool:
        """Whether so few pairs are unequal that no outcome would have been significant."""
        return 2 / 2 ** (self.lower + self.higher) >= LEVEL


def paired_test(
    first: pd.Series, second: pd.Series, tolerance: float | pd.Series = 0
) -> PairedTest:
    """Compare positive figures on the instances that both have.

    Two figures within `tolerance` of each other are equal.
    """
    # Logarithms, so that it does not matter which of the two is named first.
    logs = np.log(first / second).dropna().round(_DECIMALS)
    excess = (first - second).abs() - tolerance
    logs = logs.mask(excess.reindex(logs.index) <= 0, 0.0)
    ranks = signed_ranks(logs)
    return PairedTest(
        effect=float(100 * np.expm1(logs.mean())),
        lower=int((logs < 0).sum()),
        equal=int((logs == 0).sum()),
        higher=int((logs > 0).sum()),
        raw_p=ranks.p,
        p=ranks.p,
        first_ranks_lower=ranks.leans_negative,
    )


def corrected(tests: Sequence[PairedTest | None]) -> list[PairedTest | None]:
    """The same tests, with Holm's correction of p over all that were made."""
    adjusted = iter(holm([test.p for test in tests if test]))
    return [replace(test, p=next(adjusted)) if test else None for test in tests]


def verdict(ours: Lean, *, printed: Lean | None = None, drift: Lean = Lean.NEITHER) -> str:
    """Whether our runs show what the paper claims.

    Against a rival's printed costs, `printed` is what the paper's own costs show, and `drift` is
    the test that our method is cheaper than the printed one. A result that only our costs show,
    and toward which they have drifted, says nothing of the paper.
    """
    if ours is Lean.NEITHER or (ours is drift and ours is not printed):
        return INCONCLUSIVE
    return REPRODUCED if ours is Lean.FOR else NOT_REPRODUCED

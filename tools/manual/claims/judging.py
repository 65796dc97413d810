"""Paired tests of a claim that one method's figures are below another's, and their verdicts."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum

import numpy as np
import pandas as pd
from scipy import stats

from lrp.lab.report.page.statistics import LEVEL, holm

REPRODUCED, NOT_REPRODUCED, INCONCLUSIVE = "reproduced", "not reproduced", "inconclusive"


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
        """For the claim that the first is lower."""
        if self.p >= LEVEL:
            return Lean.NEITHER
        return Lean.FOR if self.first_ranks_lower else Lean.AGAINST

    @property
    def lean_to_sameness(self) -> Lean:
        """For the claim that the two agree on every instance."""
        if not self.lower + self.higher:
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
    logs = np.log(first / second).dropna().round(9)
    logs = logs.mask(((first - second).abs() - tolerance).reindex(logs.index) <= 0, 0.0)
    unequal = logs[logs != 0]
    p = float(stats.wilcoxon(unequal).pvalue) if len(unequal) else 1.0
    return PairedTest(
        effect=float(100 * np.expm1(logs.mean())),
        lower=int((logs < 0).sum()),
        equal=int((logs == 0).sum()),
        higher=int((logs > 0).sum()),
        raw_p=p,
        p=p,
        first_ranks_lower=bool((np.sign(unequal) * unequal.abs().rank()).sum() < 0),
    )


def corrected(tests: Sequence[PairedTest | None]) -> list[PairedTest | None]:
    """The same tests, with Holm's correction of p over all that were made."""
    adjusted = iter(holm([test.p for test in tests if test]))
    return [test and replace(test, p=next(adjusted)) for test in tests]


def verdict(ours: Lean, *, printed: Lean | None = None, drift: Lean = Lean.NEITHER) -> str:
    """Whether our runs show what the paper claims.

    Against a rival's printed costs, `printed` is what the paper's own costs show, and `drift` is
    the test that our method is cheaper than the printed one. A result that only our costs show,
    and toward which they have drifted, says nothing of the paper.
    """
    if ours is Lean.NEITHER or (ours is drift and ours is not printed):
        return INCONCLUSIVE
    return REPRODUCED if ours is Lean.FOR else NOT_REPRODUCED

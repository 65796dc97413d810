"""Compares variants, paired by instance. Seeds are averaged first: they are not separate cases."""

import math
from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import stats

from lrp.lab.data.duplicates import distinct
from lrp.lab.report.cells import KEYS
from lrp.showing.table import Table

LEVEL = 0.05  # of significance
DECIMALS = 7  # of a gap; rounded to these, one cost summed in two orders is a tie


def paired_gaps(cells: pd.DataFrame) -> pd.DataFrame:
    """The mean gaps: a column for each variant, and a row for each instance that all have whole."""
    gaps = distinct(cells[cells["counted"]], "variant").pivot(
        index=KEYS, columns="variant", values="mean_gap"
    )
    gaps = gaps.reindex(columns=cells["variant"].unique()).replace(np.inf, np.nan).dropna()
    return gaps.round(DECIMALS)


def holm(p_values: Sequence[float]) -> list[float]:
    """The p-values of several tests after Holm's correction, in the order given."""
    count = len(p_values)
    order = np.argsort(p_values)
    adjusted = np.empty(count)
    adjusted[order] = np.maximum.accumulate(np.array(p_values)[order] * np.arange(count, 0, -1))
    return np.minimum(adjusted, 1).tolist()


class SignedRanks(NamedTuple):
    """The outcome of Wilcoxon's signed-rank test."""

    p: float  # two-sided
    leans_negative: bool  # whether the negative differences have the greater sum of ranks


def signed_ranks(differences: pd.Series) -> SignedRanks:
    """Test whether paired differences tend to one side. Those that are zero are left out."""
    unequal = differences[differences != 0]
    p = float(stats.wilcoxon(unequal).pvalue) if len(unequal) else 1.0
    return SignedRanks(p, bool((np.sign(unequal) * unequal.abs().rank()).sum() < 0))


def sample_note(gaps: pd.DataFrame, instances: int, has_published: bool) -> str:
    """The note that says on how many of the experiment's `instances` the `gaps` are."""
    note = f"Paired on {len(gaps)} instances"
    if left_out := instances - len(gaps):
        note += f"; {left_out} more are left out, being incomplete, excluded or repeated"
    if has_published:
        note += ". A published column has its printed mean or, if there is none, its best cost"
    return f"{note}."


def wilcoxon_table(gaps: pd.DataFrame, sample: str) -> Table:
    """A signed-rank test of each pair of variants. `sample` is the note on the instances."""
    rows = []
    for one, two in combinations(gaps, 2):
        differences = (gaps[one] - gaps[two]).round(DECIMALS)
        test = signed_ranks(differences)
        rows.append({
            "first": one,
            "second": two,
            "first better": (differences < 0).sum(),
            "equal": (differences == 0).sum(),
            "second better": (differences > 0).sum(),
            "mean difference": differences.mean(),
            "p": test.p,
            "verdict": f"{one if test.leans_negative else two} is better",
        })  # fmt: skip
    frame = pd.DataFrame(rows)
    frame.insert(len(frame.columns) - 1, "Holm p", holm(frame["p"].tolist()))
    # With n instances the least p is 2 / 2**n, and Holm multiplies it by the number of pairs.
    needed = math.floor(math.log2(2 * len(frame) / LEVEL)) + 1
    otherwise = "no difference shown" if len(gaps) >= needed else "too few instances to tell"
    frame["verdict"] = frame["verdict"].where(frame["Holm p"] < LEVEL, otherwise)
    method = (
        f"Two-sided, on the gap of the mean over seeds, without ties; level {LEVEL} after Holm's "
        f"correction. No test can reach that with fewer than {needed} instances."
    )
    unit = (
        "mean difference: the first's gap minus the second's, in percentage points; it is negative "
        "if the first is cheaper."
    )
    formats = dict.fromkeys(["first better", "equal", "second better"], ".0f")
    formats |= {"mean difference": ".3f", "p": ".2g", "Holm p": ".2g"}
    return Table(
        frame, formats, title="Wilcoxon signed-rank tests", notes=[method, unit, sample], keys=2
    )


def friedman_table(gaps: pd.DataFrame, sample: str) -> Table:
    """The variants' mean ranks, with Friedman's test. `sample` is the note on the instances."""
    ranks = gaps.rank(axis=1).mean().sort_values(kind="stable")
    test = "The Friedman test needs three variants and two instances, and some difference."
    variants = len(gaps.columns)
    if variants >= 3 and len(gaps) >= 2 and gaps.nunique(axis=1).max() > 1:
        result = stats.friedmanchisquare(*gaps.to_numpy().T)
        test = f"Friedman's chi-squared is {result.statistic:.2f}, p = {result.pvalue:.2g}."
        freedom = variants - 1
        # The statistic is at its greatest if all instances rank the variants alike.
        if stats.chi2.sf(len(gaps) * freedom, freedom) >= LEVEL:
            test += " There are too few instances for it to reach significance."
    frame = pd.DataFrame({"variant": ranks.index, "mean rank": ranks.to_numpy()})
    notes = [f"Rank 1 is best, by the mean over seeds. {test}", sample]
    return Table(frame, title="Friedman ranks", notes=notes)

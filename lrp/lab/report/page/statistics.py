"""Compares variants, paired by instance. Seeds are averaged first: they are not separate cases."""

import math
from collections.abc import Sequence
from itertools import combinations

import numpy as np
import pandas as pd
from scipy import stats

from lrp.lab.data.duplicates import distinct
from lrp.lab.report.cells import KEYS
from lrp.showing.table import Table

LEVEL = 0.05


def paired_gaps(cells: pd.DataFrame) -> pd.DataFrame:
    """A column for each variant, and a row for each instance on which all of them are complete."""
    gaps = distinct(cells[cells["counted"]], "variant").pivot(
        index=KEYS, columns="variant", values="mean_gap"
    )
    gaps = gaps.reindex(columns=cells["variant"].unique()).replace(np.inf, np.nan).dropna()
    # Rounded, so that one cost summed in two orders is a tie.
    return gaps.round(7)


def holm(p_values: Sequence[float]) -> list[float]:
    order, count = np.argsort(p_values), len(p_values)
    adjusted = np.empty(count)
    adjusted[order] = np.maximum.accumulate(np.array(p_values)[order] * np.arange(count, 0, -1))
    return np.minimum(adjusted, 1).tolist()


def sample_note(gaps: pd.DataFrame, instances: int, has_published: bool) -> str:
    """Says on which of the experiment's `instances` the `gaps` are."""
    note = f"Paired on {len(gaps)} instances"
    if left_out := instances - len(gaps):
        note += f"; {left_out} more are left out, being incomplete, excluded or repeated"
    if has_published:
        note += ". A published column has its printed mean or, if there is none, its best cost"
    return f"{note}."


def wilcoxon_table(gaps: pd.DataFrame, sample: str) -> Table:
    rows = []
    for one, two in combinations(gaps, 2):
        differences = (gaps[one] - gaps[two]).round(7)
        unequal = differences[differences != 0]
        lean = (np.sign(unequal) * unequal.abs().rank()).sum()
        rows.append({
            "first": one, "second": two, "first better": (differences < 0).sum(),
            "equal": (differences == 0).sum(), "second better": (differences > 0).sum(),
            "mean difference": differences.mean(),
            "p": stats.wilcoxon(unequal).pvalue if len(unequal) else 1.0,
            "verdict": f"{one if lean < 0 else two} is better",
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
    return Table(frame, formats, "Wilcoxon signed-rank tests", [method, unit, sample], keys=2)


def friedman_table(gaps: pd.DataFrame, sample: str) -> Table:
    ranks = gaps.rank(axis=1).mean().sort_values(kind="stable")
    test = "The Friedman test needs three variants and two instances, and some difference."
    if gaps.shape[1] >= 3 and len(gaps) >= 2 and gaps.nunique(axis=1).max() > 1:
        result = stats.friedmanchisquare(*gaps.to_numpy().T)
        test = f"Friedman's chi-squared is {result.statistic:.2f}, p = {result.pvalue:.2g}."
        freedom = gaps.shape[1] - 1
        if stats.chi2.sf(len(gaps) * freedom, freedom) >= LEVEL:
            test += " There are too few instances for it to reach significance."
    frame = pd.DataFrame({"variant": ranks.index, "mean rank": ranks.to_numpy()})
    notes = [f"Rank 1 is best, by the mean over seeds. {test}", sample]
    return Table(frame, title="Friedman ranks", notes=notes)

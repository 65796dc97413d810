"""Judges the papers' conclusions, which data/conclusions.yaml lists, on the kept runs."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

from lrp.formats.yaml_file import read_yaml
from lrp.lab.data.references import competitors
from lrp.lab.manual.result_files import kept
from lrp.lab.report.cells import KEYS
from lrp.lab.report.rendering import markdown_rows
from lrp.lab.report.statistics import LEVEL, holm
from lrp.lab.report.tables import Column
from lrp.toolkit.locations import DATA

Claim = dict[str, Any]


def conclusions() -> dict[str, list[Claim]]:
    return read_yaml(DATA / "conclusions.yaml")


def differences(claim: Claim, cells: pd.DataFrame) -> pd.Series:
    """For each instance, the percent by which the claimed winner is above the other."""
    cells = cells[cells["set"].isin(claim.get("sets", cells["set"]))]
    own = cells[cells["variant"] == claim["better"]].set_index(KEYS)
    if "rival" in claim:
        printed = competitors(claim["table"]).set_index(["algorithm", "set"])["mean_gap_percent"]
        lead = printed[claim["rival"]] - printed[claim["printed_as"]]
        return (own["mean_gap"] - own["paper_gap"]).sub(lead, level="set").dropna()
    other = cells[cells["variant"] == claim["than"]].set_index(KEYS)
    field = "seconds" if claim.get("in") == "time" else "mean"
    return (100 * (own[field] / other[field] - 1)).dropna().round(7)


def _p_value(claim: Claim, above: pd.Series) -> tuple[float, float]:
    """Two-sided, and a number whose sign is the way that the test leans."""
    if "rival" in claim:
        return stats.ttest_1samp(above, 0).pvalue, above.mean()
    # Logarithms, so that it does not matter which of the two is named first.
    unequal = np.log1p(above[above != 0] / 100)
    if unequal.empty:
        return 1.0, 0.0
    return stats.wilcoxon(unequal).pvalue, (np.sign(unequal) * unequal.abs().rank()).sum()


def judged(claims: Sequence[Claim], samples: Sequence[pd.Series]) -> pd.DataFrame:
    """Holm's correction is over all of `claims`."""
    p_values, leans = zip(*map(_p_value, claims, samples))
    rows = [
        {
            "conclusion": claim["says"],
            "verdict": "not shown" if p >= LEVEL else "holds" if lean < 0 else "fails",
            "effect, %": above.mean(),
            "for": (above < 0).sum(),
            "equal": (above == 0).sum(),
            "against": (above > 0).sum(),
            "Holm p": f"{p:.2g}",
        }
        for claim, above, p, lean in zip(claims, samples, holm(p_values), leans)
    ]
    return pd.DataFrame(rows)


def verdicts() -> str:
    parts = []
    for paper, claims in conclusions().items():
        found = [[kept(name) for name in claim["runs"]] for claim in claims]
        if all(all(each) for each in found):
            pooled = (pd.concat(k.cells for k in each if k) for each in found)
            frame = judged(claims, [differences(c, cells) for c, cells in zip(claims, pooled)])
            columns = [Column("", n, frame[n].tolist(), 2 * (n == "effect, %")) for n in frame]
            parts += [f"**{paper}**", markdown_rows(columns)]
    return "\n\n".join(parts)

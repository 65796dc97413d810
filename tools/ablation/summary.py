"""Turns the runs of the ablation into the gain of each mechanism."""

from pathlib import Path

import numpy as np
import pandas as pd

from lrp.lab.data.pairs import HUGE

STORED = Path(__file__).parents[2] / "data" / "results" / "ablation.csv"
NOTHING = "nothing"  # what the runs of the whole solver leave out
_MOST = 10.0  # percent; a larger difference, or a missing plan, counts as so much


def gains(runs: pd.DataFrame) -> pd.DataFrame:
    """For each mechanism and sample, by how many percent plans are dearer without the mechanism."""
    whole = runs["without"] == NOTHING
    pairs = runs[~whole].merge(
        runs[whole], on=["sample", "instance", "seed"], suffixes=("", "_with")
    )
    pairs["gain"] = _percent_dearer(pairs["cost"].to_numpy(), pairs["cost_with"].to_numpy())
    groups = pairs.groupby(["without", "sample"], sort=False)["gain"]
    table = groups.agg(
        pairs="size",
        gain="mean",
        error="sem",
        dearer=lambda own: (own > 0).sum(),
        cheaper=lambda own: (own < 0).sum(),
    )
    return table.round(3).reset_index()


def _percent_dearer(cost: np.ndarray, reference: np.ndarray) -> np.ndarray:
    """Huge costs are left out where both plans pay the same, since they would hide all others."""
    with np.errstate(invalid="ignore"):
        same = cost // HUGE == reference // HUGE
        ratio = np.where(same, (cost % HUGE) / (reference % HUGE), cost / reference)
    return np.where(cost == reference, 0.0, np.clip(100 * (ratio - 1), -_MOST, _MOST))

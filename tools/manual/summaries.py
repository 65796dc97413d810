"""The measured tables on the papers, for the docs and the README, from the kept runs."""

from collections.abc import Iterable, Sequence
from typing import Any

import pandas as pd

from lrp.lab.data.duplicates import distinct
from lrp.lab.report.rendering import markdown_rows
from lrp.lab.report.tables import Column
from lrp.solving.registry import REPAIRED
from tools.manual.result_files import REPRODUCTION, kept

_LRPH = ("lrph-table-2", "lrph-table-3", "lrph-table-5")
_OTHERS = (
    *("thesis-table-3.3", "thesis-table-3.4", "thesis-table-3.5", "gits-table-1"),
    *("haco-table-5", "haco-table-4", "thesis-table-4.1", "hfvrp-table-6"),
)


def kept_cells(names: Iterable[str]) -> pd.DataFrame:
    found = [each.cells for name in names if (each := kept(name))]
    return pd.concat(found, ignore_index=True) if found else pd.DataFrame()


def table(rows: Sequence[dict[str, Any]], digits: dict[str, int]) -> str:
    frame = pd.DataFrame(rows).dropna(axis="columns", how="all")
    return markdown_rows([Column("", n, frame[n].tolist(), digits.get(n, 0)) for n in frame])


def _ratio(cells: pd.DataFrame) -> float:
    return (cells["best"] / cells["paper_best_cost"]).mean()


def _compared(names: Iterable[str]) -> pd.DataFrame:
    """The cells that have a printed cost. Instances with the same data count once."""
    if (cells := kept_cells(names)).empty:
        return cells
    return distinct(cells[cells["counted"] & cells["paper_best_cost"].notna()], "variant")


def _reproduced(names: Iterable[str]) -> str:
    if (cells := _compared(names)).empty:
        return ""
    rows = []
    for method, own in cells.groupby("column", sort=False):
        for name, part in own.groupby("set", sort=False):
            printed, repaired = (part[part["variant"] == method + x] for x in ("", f" {REPAIRED}"))
            timed = printed[printed["paper_seconds"] > 0]
            rows.append({
                "method": method, "set": name, "instances": len(printed),
                "ratio": _ratio(printed), "ratio, repaired": _ratio(repaired),
                "s": printed["seconds"].mean(), "s, repaired": repaired["seconds"].mean(),
                "published s": timed["paper_seconds"].mean(),
                "s / published s": timed["seconds"].mean() / timed["paper_seconds"].mean(),
            })  # fmt: skip
    digits = {"ratio": 4, "ratio, repaired": 4, "s": 2, "s, repaired": 2, "s / published s": 3}
    return table(rows, digits)


def lrph_ratios() -> str:
    return _reproduced(_LRPH)


def other_ratios() -> str:
    return _reproduced(_OTHERS)


def explanations() -> str:
    """The first variant of each method is the plain one."""
    if (cells := _compared(["lrph-study-explanations"])).empty:
        return ""
    rows = []
    for _, own in cells.groupby("column", sort=False):
        parts = list(own.groupby("variant", sort=False))
        plain = _ratio(parts[0][1])
        for label, part in parts:
            rows.append({
                "variant": label, "ratio": _ratio(part),
                "explained, %": 100 * (_ratio(part) - plain) / (1 - plain),
                "remains, points": 100 * (1 - _ratio(part)),
                "mean miss, %": 100 * (part["best"] / part["paper_best_cost"] - 1).abs().mean(),
            })  # fmt: skip
    return table(rows, {"ratio": 4, "remains, points": 1, "mean miss, %": 1})


def effort() -> str:
    if not (found := [each.runs for name in REPRODUCTION if (each := kept(name))]):
        return ""
    runs = pd.concat(found).drop_duplicates("key")
    return (
        f"The files of these {len(found)} experiments hold {len(runs):,} different runs. Together "
        f"they kept workers busy for {runs['wall_seconds'].sum() / 60:.0f} minutes, and no worker "
        f"passed {runs['peak_megabytes'].max():.0f} MB."
    )


def headline_ratios() -> str:
    if (cells := _compared([*_LRPH, *_OTHERS])).empty:
        return ""
    cells = cells[(cells["set"] != "hfvrp-d") & (cells["column"] != "hybrid")]
    cells = cells.assign(problem=cells["set"].str[:4].map({"lrph": "LRPH", "cord": "MDVRP"}))
    rows = []
    for (problem, method), own in cells.fillna({"problem": "CLRP"}).groupby(
        ["problem", "column"], sort=False
    ):
        printed, repaired = (own[own["variant"] == method + x] for x in ("", f" {REPAIRED}"))
        rows.append({
            "problem": problem, "method": method, "instances": len(printed),
            "as printed": _ratio(printed), "repaired": _ratio(repaired),
        })  # fmt: skip
    return table(rows, {"as printed": 3, "repaired": 3})

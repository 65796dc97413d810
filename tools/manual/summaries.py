"""The measured tables on the papers, for the docs and the README, from the kept runs."""

from collections.abc import Iterable, Sequence
from numbers import Real
from typing import Any

import pandas as pd

from lrp.lab.data.duplicates import distinct
from lrp.showing.markdown import markdown_rows
from lrp.showing.table import Table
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
    numbers = [name for name in frame if any(isinstance(x, Real) for x in frame[name].dropna())]
    return markdown_rows(Table(frame, {name: f".{digits.get(name, 0)}f" for name in numbers}))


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


def other_readings() -> str:
    """How far from the printed LRPH costs each reading of the problem is."""
    if (cells := _compared(["lrph-study-explanations", "lrph-study-opening-costs"])).empty:
        return ""
    rows = []
    for (name, label), part in cells.groupby(["set", "variant"], sort=False):
        ratios = part["best"] / part["paper_best_cost"]
        rows.append({
            "set": name, "variant": label, "ratio": ratios.mean(), "lowest": ratios.min(),
            "highest": ratios.max(), "mean miss, %": 100 * (ratios - 1).abs().mean(),
        })  # fmt: skip
    return table(rows, {"ratio": 3, "lowest": 2, "highest": 2, "mean miss, %": 1})


def depots_in_table_2(instance: str) -> int:
    """The instances have 10 and 20 depots in turn."""
    return 10 if int(instance.removeprefix("3-")) % 2 else 20


def by_depots() -> str:
    """Table 2 by the number of depots."""
    if (cells := _compared(["lrph-table-2"])).empty:
        return ""
    rows = []
    for depots, part in cells.groupby(cells["instance"].map(depots_in_table_2)):
        start, gsa, gvns = (
            part[part["variant"] == name].set_index("instance")
            for name in ("hybrid", "gsa", "gvns")
        )
        row = {"depots": depots, "instances": len(start)}
        row |= {"ratio, hybrid": _ratio(start), "ratio, gsa": _ratio(gsa)}
        for whose, cost in (("printed", "paper_best_cost"), ("our", "best")):
            gains = start[cost] - gvns[cost]
            row[f"{whose} GVNS improves its start by"] = f"{gains.min():.0f} to {gains.max():.0f}"
        rows.append(row)
    return table(rows, {"ratio, hybrid": 3, "ratio, gsa": 3})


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

"""The measured tables on the papers, for the docs and the README, from the kept runs."""

from collections.abc import Iterable, Sequence
from numbers import Real
from typing import Any

import pandas as pd

from lrp.lab.data.duplicates import distinct
from lrp.showing.markdown import markdown_rows
from lrp.showing.table import Table
from lrp.solving.parameter_sets import REPAIRED
from tools.manual.result_files import REPRODUCTION, Kept, kept

_LRPH = ("lrph-table-2", "lrph-table-3", "lrph-table-5")
_OTHERS = (
    "thesis-table-3.3", "thesis-table-3.4", "thesis-table-3.5", "gits-table-1",
    "haco-table-5", "haco-table-4", "thesis-table-4.1", "hfvrp-table-6",
)  # fmt: skip


def _all_kept(names: Iterable[str]) -> list[Kept]:
    return [found for found in map(kept, names) if found]


def kept_cells(names: Iterable[str]) -> pd.DataFrame:
    """The cells of those of these experiments that are kept, in one frame."""
    found = [each.cells for each in _all_kept(names)]
    return pd.concat(found, ignore_index=True) if found else pd.DataFrame()


def table(rows: Sequence[dict[str, Any]], digits: dict[str, int]) -> str:
    """The rows as a Markdown table, without empty columns. Numbers have `digits` decimals, or 0."""
    frame = pd.DataFrame(rows).dropna(axis="columns", how="all")
    numbers = [name for name in frame if any(isinstance(x, Real) for x in frame[name].dropna())]
    return markdown_rows(Table(frame, {name: f".{digits.get(name, 0)}f" for name in numbers}))


def _ratio(cells: pd.DataFrame) -> float:
    return (cells["best"] / cells["paper_best_cost"]).mean()


def _compared(names: Iterable[str]) -> pd.DataFrame:
    """The cells that have a printed cost. Instances with the same data count once."""
    cells = kept_cells(names)
    if cells.empty:
        return cells
    return distinct(cells[cells["counted"] & cells["paper_best_cost"].notna()], "variant")


def _reproduced(names: Iterable[str]) -> str:
    cells = _compared(names)
    if cells.empty:
        return ""
    rows = []
    for method, own in cells.groupby("column", sort=False):
        for name, part in own.groupby("set", sort=False):
            printed = part[part["variant"] == method]
            repaired = part[part["variant"] == f"{method} {REPAIRED}"]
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
    """The table of our costs and times over the published ones, on the LRPH."""
    return _reproduced(_LRPH)


def other_ratios() -> str:
    """The table of our costs and times over the published ones, on the CLRP, MDVRP and HFVRP."""
    return _reproduced(_OTHERS)


def other_readings() -> str:
    """The table of how far from the printed LRPH costs each reading of the problem is."""
    cells = _compared(["lrph-study-explanations", "lrph-study-opening-costs"])
    if cells.empty:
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
    """The number of depots of an instance of Table 2. They have 10 and 20 in turn."""
    return 10 if int(instance.removeprefix("3-")) % 2 else 20


def by_depots() -> str:
    """The table of Table 2's ratios, and of what GVNS gains, by the number of depots."""
    cells = _compared(["lrph-table-2"])
    if cells.empty:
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
    """Two sentences on the runs, the time and the memory that the reproduction took."""
    found = [each.runs for each in _all_kept(REPRODUCTION)]
    if not found:
        return ""
    runs = pd.concat(found).drop_duplicates("key")
    return (
        f"The files of these {len(found)} experiments hold {len(runs):,} different runs. Together "
        f"they kept workers busy for {runs['wall_seconds'].sum() / 60:.0f} minutes, and no worker "
        f"passed {runs['peak_megabytes'].max():.0f} MB."
    )


def _problem_of(set_name: str) -> str:
    if set_name.startswith("lrph"):
        return "LRPH"
    return "MDVRP" if set_name == "cordeau" else "CLRP"


def headline_ratios() -> str:
    """The README's table of our costs over the published ones, by problem and method."""
    cells = _compared([*_LRPH, *_OTHERS])
    if cells.empty:
        return ""
    cells = cells[(cells["set"] != "hfvrp-d") & (cells["column"] != "hybrid")]
    problems = cells["set"].map(_problem_of)
    rows = []
    for (problem, method), own in cells.groupby([problems, "column"], sort=False):
        printed = own[own["variant"] == method]
        repaired = own[own["variant"] == f"{method} {REPAIRED}"]
        rows.append({
            "problem": problem, "method": method, "instances": len(printed),
            "as printed": _ratio(printed), "repaired": _ratio(repaired),
        })  # fmt: skip
    return table(rows, {"as printed": 3, "repaired": 3})

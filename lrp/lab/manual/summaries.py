"""The measured tables of docs/results.md and of the README, from the kept runs."""

from collections.abc import Iterable, Sequence
from typing import Any

import pandas as pd

from lrp.lab.data.references import RECORDS, competitors
from lrp.lab.manual.result_files import REPRODUCTION, kept
from lrp.lab.report.cells import KEYS
from lrp.lab.report.rendering import markdown_rows
from lrp.lab.report.tables import Column
from lrp.solving.registry import REPAIRED

_LRPH = ("lrph-table-2", "lrph-table-3", "lrph-table-5")
_OTHERS = (
    *("thesis-table-3.3", "thesis-table-3.4", "thesis-table-3.5", "gits-table-1"),
    *("haco-table-5", "haco-table-4", "thesis-table-4.1", "hfvrp-table-6"),
)


def _cells(names: Iterable[str]) -> pd.DataFrame:
    found = [each.cells for name in names if (each := kept(name))]
    return pd.concat(found, ignore_index=True) if found else pd.DataFrame()


def _table(rows: Sequence[dict[str, Any]], digits: dict[str, int]) -> str:
    frame = pd.DataFrame(rows).dropna(axis="columns", how="all")
    return markdown_rows([Column("", n, frame[n].tolist(), digits.get(n, 0)) for n in frame])


def _ratio(cells: pd.DataFrame) -> float:
    return (cells["best"] / cells["paper_best_cost"]).mean()


def _compared(names: Iterable[str]) -> pd.DataFrame:
    cells = _cells(names)
    return cells[cells["counted"] & cells["paper_best_cost"].notna()] if len(cells) else cells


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
    return _table(rows, digits)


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
    return _table(rows, {"ratio": 4, "remains, points": 1, "mean miss, %": 1})


def effort() -> str:
    if not (found := [each.runs for name in REPRODUCTION if (each := kept(name))]):
        return ""
    runs = pd.concat(found).drop_duplicates("key")
    return (
        f"The files of these {len(found)} experiments hold {len(runs):,} different runs. Together "
        f"they kept workers busy for {runs['wall_seconds'].sum() / 60:.0f} minutes, and no worker "
        f"passed {runs['peak_megabytes'].max():.0f} MB."
    )


def _lns_rows() -> list[dict[str, Any]]:
    if (cells := _cells(["state-of-the-art", "peers"])).empty:
        return []
    rows, recent = [], competitors("recent")
    for name, part in cells[cells["given"].notna()].groupby("set", sort=False):
        own, peer = (part[part["variant"] == label] for label in ("lns", "pyvrp"))
        others = [
            f"{row.algorithm} {row.mean_gap_percent:.2f} in {row.mean_seconds:.0f} s"
            for row in recent[recent["set"] == name].itertuples()
        ]
        rows.append({
            "set": name, "instances": len(own.groupby(KEYS)), "s": own["seconds"].mean(),
            "lns gap, %": own["mean_gap"].mean(), "worst": own["mean_gap"].max(),
            "PyVRP gap, %": peer["mean_gap"].mean(), "published gaps": "; ".join(others) or None,
        })  # fmt: skip
    return rows


_LNS_DIGITS = {"lns gap, %": 2, "worst": 2, "PyVRP gap, %": 2}


def lns_gaps() -> str:
    return _table(rows, _LNS_DIGITS) if (rows := _lns_rows()) else ""


def records() -> str:
    names = sorted(f"{path.parent.name}/{path.stem}" for path in RECORDS.glob("*/*.json"))
    others = ", ".join(f"`{name}`" for name in names if not name.startswith("lrph"))
    on_lrph = sum(name.startswith("lrph") for name in names)
    return f"There are {len(names)}: {on_lrph} on the LRPH, and {others}."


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
    return _table(rows, {"as printed": 3, "repaired": 3})


def headline_gaps() -> str:
    shown = ("set", "instances", "s", "lns gap, %", "PyVRP gap, %")
    rows = [{k: row[k] for k in shown} for row in _lns_rows() if not row["set"].startswith("lrph")]
    return _table(rows, _LNS_DIGITS) if rows else ""

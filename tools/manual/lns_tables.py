"""The measured tables on `lns`, from the kept runs."""

from typing import Any

import pandas as pd

from lrp.lab.data.duplicates import distinct, original
from lrp.lab.data.references import RECORDS, competitors, gap
from lrp.lab.report.cells import KEYS
from tools.ablation.mechanisms import MECHANISMS
from tools.ablation.summary import STORED, gains
from tools.manual.result_files import kept
from tools.manual.summaries import kept_cells, table

_DIGITS = {"lns gap, %": 3, "worst": 2, "PyVRP gap, %": 2}


def _rows() -> list[dict[str, Any]]:
    if (cells := kept_cells(["smio", "state-of-the-art", "peers", "peers-time-windows"])).empty:
        return []
    rows, recent = [], competitors("recent")
    for name, part in distinct(cells[cells["given"].notna()], "variant").groupby("set", sort=False):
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


def gaps() -> str:
    """The mean gap of `lns` on each set, beside PyVRP's and the published ones."""
    return table(rows, _DIGITS) if (rows := _rows()) else ""


def headline_gaps() -> str:
    """The README's shorter form of `gaps`."""
    shown = ("set", "instances", "s", "lns gap, %", "PyVRP gap, %")
    rows = [{k: row[k] for k in shown} for row in _rows() if not row["set"].startswith("lrph")]
    return table(rows, _DIGITS | {"lns gap, %": 2}) if rows else ""


def penalties() -> str:
    """PyVRP's mean gap under each highest penalty."""
    if not (found := kept("peers-penalty")):
        return ""
    gaps = found.cells.pivot_table("mean_gap", "variant", "set", margins=True, sort=False)
    rows = gaps.drop(index="All").rename(columns={"All": "all"}).reset_index()
    return table(rows.to_dict("records"), dict.fromkeys(rows.columns, 2))


def large() -> str:
    """Our costs on the large instances that have no published ones."""
    if not (found := kept("smio-large")):
        return ""
    rows = [
        {
            "instance": cell.instance,
            "mean cost": cell.mean,
            "best cost": cell.best,
            "s": cell.seconds,
        }
        for cell in found.cells.itertuples()
    ]
    return table(rows, {})


def workers() -> str:
    """What two workers reach in half the time of one."""
    rows = []
    for name in ("smio", "smio-large"):
        if (one := kept(name)) and (two := kept(f"{name}-two-workers")):
            pairs = two.cells.merge(one.cells, on=KEYS, suffixes=("", "_alone"))
            gaps, runs = gap(pairs["mean"] / pairs["mean_alone"], 1.0), two.runs
            alone = one.runs[one.runs["instance"].isin(runs["instance"])]
            busy = runs["cpu_seconds"] / runs["wall_seconds"]
            rows.append({
                "set": name, "instances": len(pairs), "gap to one worker, %": gaps.mean(),
                "worst": gaps.max(), "CPU s / wall s": busy.mean(), "least": busy.min(),
                "peak MB": runs["peak_megabytes"].max(), "on one": alone["peak_megabytes"].max(),
            })  # fmt: skip
    digits = {"gap to one worker, %": 3, "worst": 2, "CPU s / wall s": 2, "least": 2}
    return table(rows, digits) if rows else ""


def ablation() -> str:
    """What each mechanism that `lns` has gains, on each of its samples."""
    found = gains(pd.read_csv(STORED))
    rows = [found[found["without"] == name] for name in MECHANISMS]
    named = pd.concat(rows).rename(columns={"without": "mechanism", "gain": "gain, %"})
    return table(named.to_dict("records"), {"gain, %": 3, "error": 3})


def records() -> str:
    """A line for each kind of reference that our kept solutions beat. Duplicates count once."""
    names = sorted(f"{path.parent.name}/{path.stem}" for path in RECORDS.glob("*/*.json"))
    names = list({original(name): name for name in names}.values())
    lrph, smio = ([name for name in names if name.startswith(x)] for x in ("lrph", "smio"))
    others = [name for name in names if name not in (*lrph, *smio)]

    def listed(names: list[str]) -> str:
        return ", ".join(f"`{name}`" for name in names)

    return (
        f"- {len(others)} beat the best cost that we found in the literature: {listed(others)}.\n"
        f"- {len(lrph)} beat the LRPH paper, which is our only source of costs for its sets.\n"
        f"- {len(smio)} beat the better of two entrants of the SMIO challenge: {listed(smio)}."
    )

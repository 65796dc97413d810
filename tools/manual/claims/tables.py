"""The tables of docs/results/papers.md that judge claims, from data/conclusions.yaml."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import Any

import pandas as pd

from lrp.formats.yaml_file import read_yaml
from lrp.locations import DATA
from tools.manual.claims.figures import figures, printed_mean, rows_of
from tools.manual.claims.judging import (
    INCONCLUSIVE,
    Lean,
    PairedTest,
    corrected,
    paired_test,
    verdict,
)
from tools.manual.summaries import table

_BORNE_OUT = {Lean.FOR: "yes", Lean.AGAINST: "no", Lean.NEITHER: "not shown"}
_ABLATED = {Lean.FOR: "yes", Lean.AGAINST: "no, the reverse", Lean.NEITHER: "not shown"}
_PRINTED_ROUNDING = 0.005  # by which a cost with two decimals may be off
_LEAST_P = 0.001  # that is written out


@dataclass(frozen=True)
class Claim:
    """A claim of a paper, or a question of ours. data/conclusions.yaml explains the fields."""

    says: str
    where: str = ""
    printed: str = ""
    means: str = ""
    ours: str = ""
    measure: str = "cost"
    only: str = "*"
    limit: str = ""
    hangs_on: str = ""

    def test(self, comparison: str) -> PairedTest | None:
        """Make the comparison `printed` or `ours`; None if the claim has no such figures."""
        if not comparison:
            return None
        measure = self.measure
        sides = sides_of(comparison)
        first, second = (figures(side, measure, self.only) for side in sides)
        if measure == "start_fits":  # it is 0 or 1, and the test needs positive figures
            return paired_test(1 + first, 1 + second)
        if measure != "cost":
            return paired_test(first, second)
        # Our cost is equal to a printed one if it rounds to it.
        one, other = (figures(side, "rounding", self.only) for side in sides)
        return paired_test(first, second, (one - other).abs())

    def lean(self, test: PairedTest) -> Lean:
        """What a test says of this claim, which is of a lower figure or of the same one."""
        return test.lean_to_sameness if " = " in self.ours else test.lean


def sides_of(comparison: str) -> list[str]:
    """The two patterns of a comparison such as `A < B` or `A = B`."""
    return re.split(" [<=] ", comparison)


@cache
def conclusions() -> dict[str, Any]:
    """The content of data/conclusions.yaml."""
    return read_yaml(DATA / "conclusions.yaml")


def claims_of(paper: str) -> list[Claim]:
    """The claims of a paper or chapter, each with the fields that all of them share."""
    part = conclusions()["papers"][paper]
    return [Claim(**part.get("all", {}) | claim) for claim in part["claims"]]


def verdicts(paper: str) -> str:
    """The table with a row for each claim of this paper or chapter."""
    claims = claims_of(paper)
    printed = corrected([claim.test(claim.printed) for claim in claims])
    ours = corrected([claim.test(claim.ours) for claim in claims])
    rows = []
    for claim, theirs, own in zip(claims, printed, ours):
        judged = _verdict(claim, theirs, own)
        rows.append({
            "What the paper claims": f"{claim.says} ({claim.where})",
            "Do its figures bear it out?": _printed_cell(claim, theirs),
            "Our reimplementation": f"{judged}: {_summary(claim, own)}" if own else judged,
            "Limits": "; ".join(_limits(claim, own)),
        })  # fmt: skip
    return table(rows, {})


def _verdict(claim: Claim, printed: PairedTest | None, ours: PairedTest | None) -> str:
    if not ours or claim.hangs_on:
        return INCONCLUSIVE
    method, other = sides_of(claim.ours)
    if claim.measure == "cost" and printed and rows_of(other)["rounding"].any():
        drift = _drift(method, claim.only)
        return verdict(ours.lean, printed=printed.lean, drift=drift.lean if drift else Lean.NEITHER)
    return verdict(claim.lean(ours))


def _drift(pattern: str, only: str) -> PairedTest | None:
    """Our method against its own printed costs; None if the paper prints none for these runs."""
    paper = figures(pattern, "paper", only).dropna()
    return (
        None
        if paper.empty
        else paired_test(figures(pattern, "cost", only), paper, _PRINTED_ROUNDING)
    )


def _limits(claim: Claim, ours: PairedTest | None) -> Iterator[str]:
    if claim.hangs_on:
        yield f"it hangs on {claim.hangs_on}"
    if claim.limit:
        yield claim.limit
    if not ours:
        return
    if ours.powerless and claim.lean(ours) is Lean.NEITHER:
        yield "too few pairs are unequal to reach significance"
    if claim.measure != "cost":
        return
    for side in sides_of(claim.ours):
        drift = _drift(side, claim.only)
        if drift and drift.lean is Lean.AGAINST:
            name = rows_of(side)["algorithm"].iloc[0].upper()
            yield f"our {name} is {drift.effect:.1f}% dearer than the printed one"


def _printed_cell(claim: Claim, test: PairedTest | None) -> str:
    if test:
        return f"{_BORNE_OUT[claim.lean(test)]}: {_summary(claim, test)}"
    if claim.means:
        first, second = map(printed_mean, sides_of(claim.means))
        return f"only mean gaps: {first:.2f} against {second:.2f}"
    return "no figures to test"


def _summary(claim: Claim, test: PairedTest) -> str:
    counts = f"{test.lower}/{test.equal}/{test.higher}"
    p = _chance("p", test.p)
    raw = _chance("p", test.raw_p)
    if p != raw:
        p = f"{raw}, {_chance('Holm', test.p)}"
    if claim.measure == "start_fits":
        return f"{counts}, {p}"
    decimals = 2 if claim.measure == "cost" else 0
    return f"{test.effect:+.{decimals}f}%, {counts}, {p}"


def _chance(name: str, p: float) -> str:
    return f"{name} < {_LEAST_P}" if p < _LEAST_P else f"{name} = {p:.2g}"


def ablations() -> str:
    """The table of our own questions, which no paper answers."""
    claims = [Claim(**claim) for claim in conclusions()["ablations"]]
    rows = [
        {
            "Our question": claim.says,
            "Answer": f"{_ABLATED[test.lean]}: {_summary(claim, test)}",
            "Limits": "; ".join(_limits(claim, test)),
        }
        for claim, test in zip(claims, corrected([claim.test(claim.ours) for claim in claims]))
        if test
    ]
    return table(rows, {})


def _over_printed(pattern: str, only: str) -> pd.Series:
    """Our cost over the printed one, on each instance that has both."""
    return (figures(pattern, "cost", only) / figures(pattern, "paper", only)).dropna()


def readings() -> str:
    """The table of how near the printed costs our reading of a paper comes, and another one."""
    rows = []
    for reading in conclusions()["readings"]:
        only = reading.get("only", "*")
        chosen = _over_printed(reading["chosen"], only)
        other = _over_printed(reading["other"], only)
        rows.append({
            "Our reading": reading["says"], "The other": reading["instead"],
            "instances": len(other), "ratio": chosen.mean(), "ratio, the other": other.mean(),
        })  # fmt: skip
    return table(rows, {"ratio": 4, "ratio, the other": 4})

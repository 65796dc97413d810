"""The tables of docs/results/papers.md that judge claims, from data/conclusions.yaml."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import Any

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


@dataclass(frozen=True)
class Claim:
    """The head of data/conclusions.yaml explains the fields."""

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
        measure, sides = self.measure, sides_of(comparison)
        first, second = (figures(side, measure, self.only) for side in sides)
        if measure == "start_fits":
            return paired_test(1 + first, 1 + second)
        if measure != "cost":
            return paired_test(first, second)
        # Our cost is equal to a printed one if it rounds to it.
        one, other = (figures(side, "rounding", self.only) for side in sides)
        return paired_test(first, second, (one - other).abs())

    def lean(self, test: PairedTest) -> Lean:
        return test.lean_to_sameness if " = " in self.ours else test.lean


def sides_of(comparison: str) -> list[str]:
    return re.split(" [<=] ", comparison)


@cache
def conclusions() -> dict[str, Any]:
    return read_yaml(DATA / "conclusions.yaml")


def claims_of(paper: str) -> list[Claim]:
    part = conclusions()["papers"][paper]
    return [Claim(**part.get("all", {}) | claim) for claim in part["claims"]]


def verdicts(paper: str) -> str:
    """A row for each claim of this paper or chapter."""
    claims, rows = claims_of(paper), []
    printed = corrected([claim.test(claim.printed) for claim in claims])
    ours = corrected([claim.test(claim.ours) for claim in claims])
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
    return None if paper.empty else paired_test(figures(pattern, "cost", only), paper, 0.005)


def _limits(claim: Claim, ours: PairedTest | None) -> Iterator[str]:
    yield from filter(None, [claim.hangs_on and f"it hangs on {claim.hangs_on}", claim.limit])
    if ours and ours.powerless and claim.lean(ours) is Lean.NEITHER:
        yield "too few pairs are unequal to reach significance"
    for side in sides_of(claim.ours) if ours and claim.measure == "cost" else ():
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
    if p != (raw := _chance("p", test.raw_p)):
        p = f"{raw}, {_chance('Holm', test.p)}"
    if claim.measure == "start_fits":
        return f"{counts}, {p}"
    return f"{test.effect:+.{2 if claim.measure == 'cost' else 0}f}%, {counts}, {p}"


def _chance(name: str, p: float) -> str:
    return f"{name} < 0.001" if p < 0.001 else f"{name} = {p:.2g}"


def ablations() -> str:
    """Questions of our own, which no paper answers."""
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


def readings() -> str:
    """How near the printed costs our reading of a paper comes, and how near another one."""
    rows = []
    for reading in conclusions()["readings"]:
        only, patterns = reading.get("only", "*"), (reading["chosen"], reading["other"])
        chosen, other = (
            (figures(each, "cost", only) / figures(each, "paper", only)).dropna()
            for each in patterns
        )
        rows.append({
            "Our reading": reading["says"], "The other": reading["instead"],
            "instances": len(other), "ratio": chosen.mean(), "ratio, the other": other.mean(),
        })  # fmt: skip
    return table(rows, {"ratio": 4, "ratio, the other": 4})

"""Puts the written parts into the docs: each between `<!-- NAME -->` and `<!-- end -->`."""

import re
from collections.abc import Callable
from functools import partial
from pathlib import Path

from lrp.lab.report.rendering import markdown_rows, markdown_text, panels
from lrp.lab.report.tables import build_tables
from lrp.lab.run.reproduction import PAPERS, RESULTS
from lrp.locations import DATA
from tools.manual import bounds, lns_tables, summaries
from tools.manual.claims import tables as claims
from tools.manual.parameter_tables import parameter_tables
from tools.manual.result_files import REPRODUCTION, kept

ROOT = DATA.parent
_BLOCK = re.compile(r"^<!-- ([\w-]+) -->\n.*?^<!-- end -->$", re.MULTILINE | re.DOTALL)
_BENCHMARKS = (
    *("moves", "scale", "compiling", "reading", "lab", "roads", "relations"),
    *("design-traps", "design-choice", "design-scale"),
)
_WIDTH = 150  # characters


def _paper_tables(paper: str) -> str:
    parts = []
    for name in REPRODUCTION:
        if name.startswith(paper) and (found := kept(name)):
            plan, tables = found.plan, build_tables(found.plan, found.runs)
            shown = [table for table in tables if table.name in plan.table["show"]]
            parts += [
                f"## {markdown_text(plan.table['title'])}",
                f"`make reproduce TABLE={name}`; [its runs](../../data/results/{name}.csv).",
            ]
            for table in shown:
                parts += map(markdown_rows, panels(table, _WIDTH))
            parts += map(markdown_text, dict.fromkeys(n for table in shown for n in table.notes))
    return "\n\n".join(parts)


def _benchmark(name: str) -> str:
    path = RESULTS / f"bench-{name}.txt"
    return f"```text\n{path.read_text(encoding='utf-8')}```" if path.exists() else ""


_WRITERS: dict[str, Callable[[], str]] = {
    "effort": summaries.effort,
    "lrph-ratios": summaries.lrph_ratios,
    "other-ratios": summaries.other_ratios,
    "explanations": summaries.explanations,
    "ablations": claims.ablations,
    "readings": claims.readings,
    **{f"verdicts-{x}": partial(claims.verdicts, x) for x in claims.conclusions()["papers"]},
    "lns-gaps": lns_tables.gaps,
    "lns-large": lns_tables.large,
    "lns-workers": lns_tables.workers,
    "lns-ablation": lns_tables.ablation,
    "bound-gaps": bounds.gaps,
    "proofs": bounds.proofs,
    "below-bounds": bounds.below_bounds,
    "records": lns_tables.records,
    "headline-ratios": summaries.headline_ratios,
    "headline-gaps": lns_tables.headline_gaps,
    "parameters": parameter_tables,
    **{f"tables-{paper}": partial(_paper_tables, paper) for paper in PAPERS},
    **{f"bench-{x}": partial(_benchmark, x) for x in _BENCHMARKS},
}


def pages() -> dict[Path, str]:
    """Each page that has written parts, as it should be."""

    def filled(found: re.Match[str]) -> str:
        return f"<!-- {found[1]} -->\n\n{_WRITERS[found[1]]()}\n\n<!-- end -->"

    paths = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
    texts = {path: path.read_text(encoding="utf-8") for path in paths}
    return {path: _BLOCK.sub(filled, text) for path, text in texts.items() if _BLOCK.search(text)}

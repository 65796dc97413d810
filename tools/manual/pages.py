"""Puts the written parts into the docs: each between `<!-- NAME -->` and `<!-- end -->`."""

import re
import textwrap
from collections.abc import Callable
from functools import partial
from pathlib import Path

from lrp.formats.tables.columns.vocabulary import SPELLINGS, shown_meaning
from lrp.formats.tables.words import plain
from lrp.lab.report.tables.choosing import SCREEN_WIDTH, in_full, on_screen
from lrp.lab.report.tables.comparison import Comparison
from lrp.lab.run.reproduction import PAPERS, RESULTS, TABLES
from lrp.locations import DATA
from lrp.showing.markdown import markdown_rows, markdown_text
from lrp.showing.terminal import as_text
from tools.manual import bounds, lns_tables, summaries
from tools.manual.claims import tables as claims
from tools.manual.parameter_tables import parameter_tables
from tools.manual.result_files import kept

ROOT = DATA.parent
_BLOCK = re.compile(r"^<!-- ([\w-]+) -->\n.*?^<!-- end -->$", re.MULTILINE | re.DOTALL)
_BENCHMARKS = (
    *("moves", "blocks", "scale", "compiling", "reading", "lab", "roads", "relations"),
    *("design-traps", "design-choice", "design-scale"),
)


def _comparison(name: str) -> Comparison | None:
    """No rating is known of the CPU of the kept runs."""
    found = kept(name)
    return Comparison(found.plan, found.runs, {}) if found else None


def _paper_tables(paper: str) -> str:
    parts = []
    for name in TABLES:
        if name.startswith(paper) and (comparison := _comparison(name)):
            table = in_full(comparison)
            parts += [
                f"## {markdown_text(table.title)}",
                f"`make reproduce TABLE={name}`; [its runs](../../data/results/{name}.csv).",
                markdown_rows(table),
                " ".join(map(markdown_text, table.notes)),
            ]
    return "\n\n".join(parts)


def _table_2() -> str:
    """As the terminal shows it."""
    if not (comparison := _comparison("lrph-table-2")):
        return ""
    table = on_screen(comparison, SCREEN_WIDTH)
    note = textwrap.fill(table.notes[0], SCREEN_WIDTH)
    return f"```text\n{table.title}\n\n{as_text(table, SCREEN_WIDTH)}\n\n{note}\n```"


def _synonyms() -> str:
    """The further spellings of each column. Those of `orders` are mostly the customers'."""
    rows = ["| Table | Column | Other names |", "|---|---|---|"]
    for table, meanings in SPELLINGS.items():
        for meaning, spellings in meanings.items():
            name = shown_meaning(meaning)
            others = [each for each in spellings.split() if each != plain(name)]
            if others and (table != "orders" or meaning not in SPELLINGS["customers"]):
                rows.append(f"| {table} | `{name}` | {', '.join(others)} |")
    return "\n".join(rows)


def _benchmark(name: str) -> str:
    path = RESULTS / f"bench-{name}.txt"
    return f"```text\n{path.read_text(encoding='utf-8')}```" if path.exists() else ""


_WRITERS: dict[str, Callable[[], str]] = {
    "table-2": _table_2,
    "effort": summaries.effort,
    "lrph-ratios": summaries.lrph_ratios,
    "other-ratios": summaries.other_ratios,
    "other-readings": summaries.other_readings,
    "by-depots": summaries.by_depots,
    "peers-penalty": lns_tables.penalties,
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
    "synonyms": _synonyms,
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

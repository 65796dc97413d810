"""One HTML page that needs no other file, with its figures also as PDF."""

import base64
from collections.abc import Iterator
from html import escape
from pathlib import Path

import pandas as pd
from matplotlib import rc_context
from matplotlib.figure import Figure

from lrp.formats.plans.route_map import picture
from lrp.formats.saving import save_all
from lrp.formats.tables.columns.flags import THE_REST
from lrp.lab.data.reader import Reader
from lrp.lab.report import figures, statistics
from lrp.lab.report.cells import KEYS, cell_frame, with_published
from lrp.lab.report.journal import fragment
from lrp.lab.report.notes import overruns
from lrp.lab.report.publishing import REPORT, best_runs, found, publish
from lrp.lab.report.rendering import as_html, table_files
from lrp.lab.report.tables import Column, Table
from lrp.lab.run.tasks import OK
from lrp.lab.store.runs import RunPlan, solution_from
from lrp.model.errors import InputError
from lrp.solving.variant import digest_under

_MOST_MAPS = 6
_MOST_PAIRED = 20  # more variants than this give too many pairs to read
_STYLE = """
body { font: 15px/1.45 system-ui, sans-serif; color: #1c2430 }
body { max-width: 76rem; margin: 2rem auto; padding: 0 1rem }
h2 { margin-top: 2.2rem; border-bottom: 1px solid #ccd3dc }
nav a { margin-right: 1rem }
.scroll { overflow-x: auto; margin-bottom: .8rem }
table { border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums }
th, td { padding: 3px 9px }
td.text { overflow-wrap: break-word; max-width: 40rem }
thead { background: #e8edf3; vertical-align: bottom }
tbody tr:nth-child(even) { background: #f5f7fa }
.number { text-align: right } .text { text-align: left }
.first, .group { border-left: 1px solid #aab4c0 }
.note, figcaption { color: #505b69; font-size: 13px; margin: .4rem 0 }
.warning { background: #fde8e4; padding: .6rem 1rem }
.figures { display: grid; gap: 1rem }
.figures { grid-template-columns: repeat(auto-fill, minmax(min(100%, var(--least)), 1fr)) }
figure { margin: 0 } img { width: 100% }
"""


def write_report(plan: RunPlan, runs: pd.DataFrame, folder: Path) -> Path:
    tables, cells = (
        {table.name: table for table in publish(plan, runs, folder)},
        cell_frame(plan, runs),
    )
    files: dict[Path, str | bytes] = {}

    def shown(name: str, figure: Figure, caption: str) -> str:
        files[folder / "figures" / f"{name}.pdf"] = picture(figure, "pdf")
        data = base64.b64encode(picture(figure, "png", dpi=240)).decode()
        image = f'<img alt="{name.replace("-", " ")}" src="data:image/png;base64,{data}">'
        return f"<figure>{image}<figcaption>{escape(caption)}</figcaption></figure>"

    tests = _tests(compared := with_published(plan, cells), len(cells.groupby(KEYS)))
    for test in tests:
        files |= table_files(test, folder)
        files[folder / "journal" / f"{test.name}.tex"] = fragment(test, plan.name, plan.table)
    with rc_context(figures.STYLE):
        charts = [shown(*each) for each in _charts(cells, compared, runs)]
        maps = [
            shown(f"map-{number}", *each)
            if isinstance(each, tuple)
            else f'<p class="note">{escape(each)}</p>'
            for number, each in enumerate(_maps(plan, runs), 1)
        ]
    holes = runs[runs["status"] != OK]
    sections = {
        "Summary": "".join(
            as_html(tables[name]) for name in ("summary", "sweep") if name in tables
        ),
        "Runs without a cost": _listing(holes, [*KEYS, "variant", "seed", "status", "cause"])
        if len(holes)
        else "",
        "Tests": "".join(f"<h3>{test.title}</h3>{as_html(test)}" for test in tests)
        or f'<p class="note">Tests need 2 to {_MOST_PAIRED} variants with instances in common.</p>',
        "Charts": f'<div class="figures" style="--least: 26rem">{"".join(charts)}</div>',
        "Routes": f'<div class="figures" style="--least: 22rem">{"".join(maps)}</div>'
        if maps
        else "",
        "By instance": as_html(tables["instances"]),
        "Provenance": _provenance(runs),
    }
    files[folder / "report.html"] = _page(
        plan, runs, {name: body for name, body in sections.items() if body}
    )
    save_all(files)
    for stale in set(found(folder, *REPORT)) - files.keys():
        stale.unlink(missing_ok=True)
    return folder / "report.html"


def _charts(
    cells: pd.DataFrame, compared: pd.DataFrame, runs: pd.DataFrame
) -> Iterator[tuple[str, Figure, str]]:
    """Each chart's name, figure and caption. `compared` may have published columns too."""
    yield (
        "performance-profile",
        figures.performance_profile(compared),
        "Performance profile: how often a variant is within a margin of the best one. "
        "Higher is better.",
    )
    yield (
        "convergence",
        figures.convergence(cells, runs),
        "Convergence: the mean over seeds and instances of the best cost so far, in a band from "
        "the best seed to the worst. Each run's clock starts at its first solution, and the legend "
        "says how long that took in the mean.",
    )
    yield (
        "spread",
        figures.spread(cells, runs),
        "Spread over seeds: each box holds the middle half of the single runs. This and the "
        "convergence use the instances that are complete for all variants.",
    )
    yield (
        "gap-against-time",
        figures.gap_against_time(cells),
        "Gap against time: small marks are instances, and large ones their mean.",
    )


def _tests(cells: pd.DataFrame, instances: int) -> list[Table]:
    gaps = statistics.paired_gaps(cells)
    if not (len(gaps) and 2 <= gaps.shape[1] <= _MOST_PAIRED):
        return []
    return [statistics.wilcoxon_table(gaps, instances), statistics.friedman_table(gaps, instances)]


def _maps(plan: RunPlan, runs: pd.DataFrame) -> Iterator[tuple[Figure, str] | str]:
    """The best solution of some instances across the plan, or why it cannot be drawn."""
    best, cells = best_runs(plan, runs), {(c.set, c.instance, c.label): c for c in plan.cells}
    for run in best.iloc[:: max(1, len(best) // _MOST_MAPS)].head(_MOST_MAPS).itertuples():
        cell = cells[run.set, run.instance, run.variant]
        try:
            # The digest shows whether a column that is not understood has changed anything.
            reading = dict(cell.reading)
            reading["ignore"] = [*reading.get("ignore", ()), THE_REST]
            instance, variant = Reader().read(cell.source, **reading)
            if digest_under(variant, instance) != cell.digest:
                raise InputError("the instance has changed since it was solved")
            yield (
                figures.routes(instance, solution_from(run.routes)),
                f"{run.instance}: the best run, of {run.variant} with seed {run.seed}, "
                f"costs {run.cost:,.2f}.",
            )
        except InputError as error:
            yield f"No map of {run.instance}: {error}"


def _listing(frame: pd.DataFrame, names: list[str]) -> str:
    rows = frame.reindex(columns=names).fillna("").astype(str).drop_duplicates()
    return as_html(Table("", "", [Column("", name, rows[name].tolist()) for name in names], []))


def _provenance(runs: pd.DataFrame) -> str:
    done = runs[runs["status"] == OK]
    seeds = ", ".join(map(str, sorted(runs["seed"].unique())[:50]))
    return (
        _listing(done, ["variant", "code", "version", "cpu", "libraries"])
        + f'<p class="note">Seeds: {seeds}. The code is a hash of the sources that ran.</p>'
        + "<h3>Parameters</h3>"
        + _listing(done, ["variant", "parameters"])
    )


def _page(plan: RunPlan, runs: pd.DataFrame, sections: dict[str, str]) -> str:
    title, holes = escape(str(plan.table["title"] or plan.name)), int((runs["status"] != OK).sum())
    variants, instances = runs["variant"].nunique(), len(runs.groupby(KEYS))
    counts = f"{len(runs)} runs: {variants} variants on {instances} instances."
    return (
        '<!doctype html><html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f'<link rel="icon" href="data:,"><title>{title}</title><style>{_STYLE}</style></head><body>'
        f"<h1>{title}</h1><p>{counts} Every measured cost comes from the verifier.</p>"
        + (f'<p class="warning">Incomplete: {holes} runs gave no cost.</p>' if holes else "")
        + "".join(f'<p class="warning">{escape(note)}</p>' for note in overruns(runs))
        + "<nav>"
        + "".join(f'<a href="#part-{number}">{name}</a> ' for number, name in enumerate(sections))
        + "</nav>"
        + "".join(
            f'<h2 id="part-{n}">{name}</h2>{body}'
            for n, (name, body) in enumerate(sections.items())
        )
        + "</body></html>\n"
    )

"""One HTML page that needs no other file, with its figures also as PDF."""

import base64
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import pandas as pd
from matplotlib import rc_context
from matplotlib.figure import Figure

from lrp.formats.saving import save_all
from lrp.formats.tables.columns.flags import THE_REST
from lrp.lab.data.reader import Reader
from lrp.lab.report.cells import KEYS, with_published
from lrp.lab.report.page import figures, statistics
from lrp.lab.report.publishing import REPORT, best_runs, found, fragment_file, publish, table_files
from lrp.lab.report.tables.choosing import in_full
from lrp.lab.report.tables.details import details
from lrp.lab.report.tables.notes import cut_off, overruns
from lrp.lab.run.tasks import OK
from lrp.lab.store.runs import RunPlan, solution_from
from lrp.model.errors import InputError, warn
from lrp.showing.maps.picture import picture
from lrp.showing.pages.page import render_page
from lrp.showing.table import Table
from lrp.solving.variant import digest_under

_MOST_MAPS = 6
_MOST_PAIRED = 20  # more variants than this give too many pairs to read
_MOST_SEEDS = 50  # that are listed


class _Picture(NamedTuple):
    name: str
    caption: str
    address: str  # holds it as a PNG
    pdf: bytes


def write_report(plan: RunPlan, runs: pd.DataFrame, folder: Path) -> Path:
    """Write the page, its figures and its tests, and return the page's path."""
    comparison = publish(plan, runs, folder)
    title, cells = comparison.title, comparison.cells
    done, holes = runs[runs["status"] == OK], runs[runs["status"] != OK]
    compared, instances = with_published(plan, cells), len(comparison.instances)
    tests = _tests(compared, instances)
    with rc_context(figures.STYLE):
        charts = [_picture(*each) for each in _charts(cells, compared, runs)]
        maps, unmapped = _maps(plan, runs)
    files: dict[Path, str | bytes] = {
        folder / "figures" / f"{each.name}.pdf": each.pdf for each in [*charts, *maps]
    }
    for name, test in tests.items():
        files |= table_files(test, folder / name)
        captioned = replace(test, title=f"{plan.table['caption'] or title}: {test.title}")
        files |= fragment_file(captioned, plan, folder / "journal" / name)
    incomplete = [f"Incomplete: {len(holes)} runs gave no cost."] if len(holes) else []
    files[folder / "report.html"] = render_page(
        Path(__file__).with_name("report.html"),
        title=title,
        counts=f"{len(runs)} runs: {runs['variant'].nunique()} variants on {instances} instances.",
        warnings=[*incomplete, *overruns(runs), *cut_off(runs)],
        table=in_full(comparison),
        tables=details(comparison),
        holes=_listing(holes, [*KEYS, "variant", "seed", "status", "cause"]),
        tests=list(tests.values()),
        most_paired=_MOST_PAIRED,
        charts=charts,
        maps=maps,
        unmapped=list(unmapped.values()),
        provenance=_listing(done, ["variant", "code", "version", "cpu", "libraries"]),
        seeds=", ".join(map(str, sorted(runs["seed"].unique())[:_MOST_SEEDS])),
        parameters=_listing(done, ["variant", "parameters"]),
    )
    save_all(files)
    # A map that could not be drawn again still holds, or `publish` would have removed it.
    kept = {folder / "figures" / f"{name}.pdf" for name in unmapped}
    for stale in set(found(folder, *REPORT)) - files.keys() - kept:
        stale.unlink(missing_ok=True)
    if unmapped:
        count, first = len(unmapped) + len(maps), next(iter(unmapped.values()))
        warn(f"the report lacks {len(unmapped)} of its {count} maps. {first}")
    return folder / "report.html"


def _picture(name: str, figure: Figure, caption: str) -> _Picture:
    data = base64.b64encode(picture(figure, "png", dpi=240)).decode()
    return _Picture(name, caption, f"data:image/png;base64,{data}", picture(figure, "pdf"))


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


def _tests(cells: pd.DataFrame, instances: int) -> dict[str, Table]:
    gaps = statistics.paired_gaps(cells)
    if not (len(gaps) and 2 <= gaps.shape[1] <= _MOST_PAIRED):
        return {}
    sample = statistics.sample_note(gaps, instances, has_published="is_published" in cells)
    return {
        "wilcoxon": statistics.wilcoxon_table(gaps, sample),
        "friedman": statistics.friedman_table(gaps, sample),
    }


def _maps(plan: RunPlan, runs: pd.DataFrame) -> tuple[list[_Picture], dict[str, str]]:
    """The best solution of some instances across the plan, and by name why others are not drawn."""
    best, cells = best_runs(plan, runs), {(c.set, c.instance, c.label): c for c in plan.cells}
    chosen = best.iloc[:: max(1, len(best) // _MOST_MAPS)][:_MOST_MAPS]
    maps, unmapped = [], {}
    for number, run in enumerate(chosen.itertuples(), 1):
        cell, name = cells[run.set, run.instance, run.variant], f"map-{number}"
        try:
            # The digest shows whether a column that is not understood has changed anything.
            reading = dict(cell.reading)
            reading["ignore"] = [*reading.get("ignore", ()), THE_REST]
            instance, variant = Reader().read(cell.source, **reading)
            if digest_under(variant, instance) != cell.digest:
                raise InputError("the instance has changed since it was solved")
            caption = (
                f"{run.instance}: the best run, of {run.variant} with seed {run.seed}, "
                f"costs {run.cost:,.2f}."
            )
            maps.append(
                _picture(name, figures.routes(instance, solution_from(run.routes)), caption)
            )
        except InputError as error:
            unmapped[name] = f"No map of {run.instance}: {error}"
    return maps, unmapped


def _listing(frame: pd.DataFrame, names: list[str]) -> Table:
    return Table(frame.reindex(columns=names).fillna("").astype(str).drop_duplicates())

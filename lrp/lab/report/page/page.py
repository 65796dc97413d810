"""Writes the report: one HTML page that needs no other file, with its charts also as PDF."""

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
from lrp.lab.report.folder import REPORT_FILES, files_in
from lrp.lab.report.page import charts, statistics
from lrp.lab.report.publishing import best_runs, fragment_file, publish, table_files
from lrp.lab.report.tables.choosing import in_full
from lrp.lab.report.tables.details import details
from lrp.lab.report.tables.notes import cut_off, overruns
from lrp.lab.run.tasks import OK
from lrp.lab.store.runs import Cell, CellNames, RunPlan, solution_from
from lrp.model.errors import InputError, warn
from lrp.model.instance import Instance
from lrp.showing.maps.picture import picture
from lrp.showing.pages.page import render_page
from lrp.showing.table import Table
from lrp.solving.variant import digest_under

_MOST_MAPS = 6
_MOST_PAIRED = 20  # more variants than this give too many pairs to read
_MOST_SEEDS = 50  # that are listed
_DPI = 240  # of the pictures in the page


class _Picture(NamedTuple):
    name: str
    caption: str
    address: str  # holds it as a PNG
    pdf: bytes


def write_report(plan: RunPlan, runs: pd.DataFrame, folder: Path) -> Path:
    """Write the page, its charts and its tests, and return the page's path."""
    comparison = publish(plan, runs, folder)
    title = comparison.title
    instances = len(comparison.instances)
    done = runs[runs["status"] == OK]
    holes = runs[runs["status"] != OK]
    compared = with_published(plan, comparison.cells)
    tests = _tests(compared, instances)
    with rc_context(charts.STYLE):
        pictures = list(_charts(comparison.cells, compared, runs))
        maps, unmapped = _maps(plan, runs)
    files: dict[Path, str | bytes] = {
        folder / "figures" / f"{each.name}.pdf": each.pdf for each in [*pictures, *maps]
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
        charts=pictures,
        maps=maps,
        unmapped=list(unmapped.values()),
        provenance=_listing(done, ["variant", "code", "version", "cpu", "libraries"]),
        seeds=", ".join(map(str, sorted(runs["seed"].unique())[:_MOST_SEEDS])),
        parameters=_listing(done, ["variant", "parameters"]),
    )
    save_all(files)
    # A map that could not be drawn again still holds, or `publish` would have removed it.
    kept = {folder / "figures" / f"{name}.pdf" for name in unmapped}
    for stale in files_in(folder, REPORT_FILES) - files.keys() - kept:
        stale.unlink(missing_ok=True)
    if unmapped:
        count = len(unmapped) + len(maps)
        first = next(iter(unmapped.values()))
        warn(f"the report lacks {len(unmapped)} of its {count} maps. {first}")
    return folder / "report.html"


def _picture(name: str, figure: Figure, caption: str) -> _Picture:
    data = base64.b64encode(picture(figure, "png", dpi=_DPI)).decode()
    return _Picture(name, caption, f"data:image/png;base64,{data}", picture(figure, "pdf"))


def _charts(cells: pd.DataFrame, compared: pd.DataFrame, runs: pd.DataFrame) -> Iterator[_Picture]:
    """The charts of the runs. `compared` is `cells`, perhaps with published columns too."""
    yield _picture(
        "performance-profile",
        charts.performance_profile(compared),
        "Performance profile: how often a variant is within a margin of the best one. "
        "Higher is better.",
    )
    yield _picture(
        "convergence",
        charts.convergence(cells, runs),
        "Convergence: the mean over seeds and instances of the best cost so far, in a band from "
        "the best seed to the worst. Each run's clock starts at its first solution, and the legend "
        "says how long that took in the mean.",
    )
    yield _picture(
        "spread",
        charts.spread(cells, runs),
        "Spread over seeds: each box holds the middle half of the single runs. This and the "
        "convergence use the instances that are complete for all variants.",
    )
    yield _picture(
        "gap-against-time",
        charts.gap_against_time(cells),
        "Gap against time: small marks are instances, and large ones their mean.",
    )


def _tests(cells: pd.DataFrame, instances: int) -> dict[str, Table]:
    gaps = statistics.paired_gaps(cells)
    if gaps.empty or not 2 <= len(gaps.columns) <= _MOST_PAIRED:
        return {}
    sample = statistics.sample_note(gaps, instances, has_published="is_published" in cells)
    return {
        "wilcoxon": statistics.wilcoxon_table(gaps, sample),
        "friedman": statistics.friedman_table(gaps, sample),
    }


def _maps(plan: RunPlan, runs: pd.DataFrame) -> tuple[list[_Picture], dict[str, str]]:
    """The best solution of some instances across the plan, and by name why others are not drawn."""
    best = best_runs(plan, runs)
    step = max(1, len(best) // _MOST_MAPS)
    cells = {cell.names: cell for cell in plan.cells}
    maps = []
    unmapped = {}
    for number, run in enumerate(best.iloc[::step][:_MOST_MAPS].itertuples(), 1):
        name = f"map-{number}"
        caption = (
            f"{run.instance}: the best run, of {run.variant} with seed {run.seed}, "
            f"costs {run.cost:,.2f}."
        )
        try:
            instance = _read_again(cells[CellNames(run.set, run.instance, run.variant)])
            maps.append(_picture(name, charts.routes(instance, solution_from(run.routes)), caption))
        except InputError as error:
            unmapped[name] = f"No map of {run.instance}: {error}"
    return maps, unmapped


def _read_again(cell: Cell) -> Instance:
    """The cell's instance, which must be as it was when it was solved."""
    # The digest shows whether a column that is not understood has changed anything.
    reading = dict(cell.reading)
    reading["ignore"] = [*reading.get("ignore", ()), THE_REST]
    instance, variant = Reader().read(cell.source, **reading)
    if digest_under(variant, instance) != cell.digest:
        raise InputError("the instance has changed since it was solved")
    return instance


def _listing(frame: pd.DataFrame, names: list[str]) -> Table:
    return Table(frame.reindex(columns=names).fillna("").astype(str).drop_duplicates())

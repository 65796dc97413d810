"""Says which shape, and which of its figures, go to the files, to a paper and to the terminal."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from lrp.lab.report.figures import (
    BEST,
    BEST_RESULTS,
    BOUND,
    BOUND_GAP,
    GAP,
    GAP_OF_MEAN,
    GAP_TO_RECORD,
    MEAN,
    PRINTED_GAP,
    SCALED_SECONDS,
    SECONDS,
)
from lrp.lab.report.tables import notes
from lrp.lab.report.tables.comparison import PUBLISHED, Comparison
from lrp.lab.report.tables.shapes import by_instance, by_method, by_set, by_set_and_method
from lrp.showing import latex, terminal
from lrp.showing.table import Table

SCREEN_WIDTH = 100  # characters
COST = "cost"  # what `table.columns` may say in place of `best`
_SCREEN_ROWS = 24


class _Layout(NamedTuple):
    """A shape, with the figures that each method has in it."""

    shape: Callable[[Comparison, Sequence[str]], Table]
    figures: Sequence[str]

    def filled(self, comparison: Comparison) -> Table:
        """The table, with the facts too, and with the count of best results if that is chosen."""
        counts = [BEST_RESULTS] if BEST_RESULTS in comparison.plan.table["columns"] else []
        figures = dict.fromkeys([*self.figures, *counts, *comparison.facts])
        return self.shape(comparison, list(figures))


_IN_FULL = {
    "instances": _Layout(by_instance, (MEAN, BEST, GAP, BOUND, SECONDS)),
    "summary": _Layout(by_set, (GAP, PRINTED_GAP, BOUND_GAP, SECONDS)),
    "sweep": _Layout(by_method, (BEST, GAP, PRINTED_GAP, SECONDS, SCALED_SECONDS)),
}
# Of several layouts, the first that fits is taken.
_IN_A_PAPER = {
    "instances": [
        _Layout(by_instance, (BEST, GAP, SECONDS)),
        _Layout(by_instance, (BEST, GAP)),
        _Layout(by_instance, (BEST,)),
    ],
    "summary": [
        _Layout(by_set, (BEST, GAP, GAP_OF_MEAN, GAP_TO_RECORD, PRINTED_GAP, SECONDS)),
        _Layout(by_set, (BEST, GAP, PRINTED_GAP, SECONDS)),
        _Layout(by_set_and_method, (BEST, GAP, PRINTED_GAP, SECONDS, SCALED_SECONDS)),
        _Layout(by_set_and_method, (GAP, PRINTED_GAP, SECONDS, SCALED_SECONDS)),
    ],
    "sweep": [
        _Layout(by_method, (BEST, GAP, SECONDS, SCALED_SECONDS)),
        _Layout(by_method, (GAP, SECONDS, SCALED_SECONDS)),
    ],
}
_CAPTION_ENDINGS = {"instances": "", "summary": ": summary", "sweep": ": by swept value"}
_INSTANCES_ON_SCREEN = [
    _Layout(by_instance, (MEAN, BEST, GAP, BOUND, SECONDS)),
    _Layout(by_instance, (BEST, GAP, BOUND, SECONDS)),
]
_AVERAGES_ON_SCREEN = [
    (MEAN, BEST, GAP, PRINTED_GAP, BOUND_GAP, SECONDS, SCALED_SECONDS),
    (BEST, GAP, PRINTED_GAP, BOUND_GAP, SECONDS, SCALED_SECONDS),
    (GAP, PRINTED_GAP, SECONDS, SCALED_SECONDS),
]


def parts_of(comparison: Comparison) -> list[str]:
    """The parts that this experiment has: `instances`, `summary` and, for a sweep, `sweep`."""
    is_swept = any(own.swept for own in comparison.entries.values())
    return [name for name in _IN_FULL if name != "sweep" or is_swept]


def in_full(comparison: Comparison) -> Table:
    """The experiment's own table: the first that it is to show, with all that a paper has in it."""
    return _IN_FULL[_shown_parts(comparison)[0]].filled(comparison)


def for_a_paper(comparison: Comparison, part: str) -> Table:
    """One part's table for a paper: with the chosen columns, or else as many as a page holds."""
    layouts = _IN_A_PAPER[part]
    if chosen := _chosen_figures(comparison, part):
        shapes = dict.fromkeys(layout.shape for layout in layouts)
        tables = (shape(comparison, chosen) for shape in shapes)
    else:
        tables = (layout.filled(comparison) for layout in layouts)
    table = _first_that(latex.fits_a_float, map(_abbreviated, tables))
    caption = comparison.plan.table["caption"] or table.title
    return replace(table, title=f"{caption}{_CAPTION_ENDINGS[part]}")


def on_screen(comparison: Comparison, width: int) -> Table:
    """The table for a terminal that is `width` characters wide.

    It has each instance if they fit on one screen or nothing else is to be shown, and otherwise
    the averages.
    """

    def fits(table: Table) -> bool:
        return len(table) <= _SCREEN_ROWS and terminal.fits(table, width)

    table = _first_that(fits, _screens(comparison, width))
    needed = [note for note in table.notes if not isinstance(note, notes.ForPrint)]
    advice = notes.advice(comparison, lacks_rating=not _are_ours_scaled(comparison))
    count = len(comparison.instances)
    ending = ": by swept value," if "sweep" in _shown_parts(comparison) else ":"
    title = f"{table.title}{ending} {count} instance{'' if count == 1 else 's'}"
    return replace(table, title=title, notes=[*needed, *advice])


def _chosen_figures(comparison: Comparison, part: str) -> list[str]:
    """The figures that `table.columns` asks for; none if no method has any of them."""
    chosen = [BEST if name == COST else str(name) for name in comparison.plan.table["columns"]]
    if part == "instances":  # a count has no place in the row of an instance
        chosen = [name for name in chosen if name != BEST_RESULTS]
    if not any(own.has(name) for name in chosen for own in comparison.entries.values()):
        return []
    return [*chosen, PRINTED_GAP] if GAP in chosen else chosen


def _screens(comparison: Comparison, width: int) -> Iterator[Table]:
    """The tables that the terminal could show, the fullest first."""
    has_means = comparison.instances["counted"].any()
    parts = _shown_parts(comparison) if has_means else ["instances"]
    if "instances" in parts and "sweep" not in parts:
        for layout in _INSTANCES_ON_SCREEN:
            yield layout.filled(comparison)
    if parts == ["instances"]:
        return
    is_scaled = _are_ours_scaled(comparison)
    for wanted in _AVERAGES_ON_SCREEN:
        figures = [figure for figure in wanted if figure != SCALED_SECONDS or is_scaled]
        yield _Layout(by_set_and_method, figures).filled(comparison)
        averages = _Layout(by_method, figures).filled(comparison)
        yield averages
        if terminal.fits(averages, width):  # fewer figures would not make it shorter
            return


def _shown_parts(comparison: Comparison) -> list[str]:
    parts = parts_of(comparison)
    return [name for name in comparison.plan.table["show"] if name in parts] or parts


def _abbreviated(table: Table) -> Table:
    """The word "published" is wider than the costs below it, so a wide table gets a shorter one."""
    if latex.fits_a_float(table):
        return table
    return replace(table, frame=table.frame.rename(columns={PUBLISHED: "publ."}))


def _are_ours_scaled(comparison: Comparison) -> bool:
    return any(cpu.rating > 0 for cpu in comparison.own_cpus.values())


def _first_that(fits: Callable[[Table], bool], tables: Iterator[Table]) -> Table:
    """The first table that fits, or the last if none does."""
    for table in tables:
        if fits(table):
            break
    return table

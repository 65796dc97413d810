"""Says which shape, and which of its figures, go to the files, to a paper and to the terminal."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from lrp.lab.report.tables import notes
from lrp.lab.report.tables.comparison import (
    BEST_RESULTS,
    PRINTED_GAP,
    PUBLISHED,
    SCALED,
    Comparison,
)
from lrp.lab.report.tables.shapes import by_instance, by_method, by_set
from lrp.showing import latex, terminal
from lrp.showing.table import Table

SCREEN_WIDTH = 100
_SCREEN_ROWS = 24
Shape = Callable[[Comparison, Sequence[str]], Table]
Layout = tuple[Shape, Sequence[str]]  # with the figures of each method
_IN_FULL: dict[str, Layout] = {
    "instances": (by_instance, ("mean", "best", "gap", "bound", "s")),
    "summary": (by_set, ("gap", PRINTED_GAP, "bound gap", "s")),
    "sweep": (by_method, ("best", "gap", PRINTED_GAP, "s", SCALED)),
}
_each_set = partial(by_method, each_set=True)
# Of several layouts, the first that fits is taken.
_IN_A_PAPER: dict[str, list[Layout]] = {
    "instances": [
        (by_instance, ("best", "gap", "s")),
        (by_instance, ("best", "gap")),
        (by_instance, ("best",)),
    ],
    "summary": [
        (by_set, ("best", "gap", "gap of mean", "gap to record", PRINTED_GAP, "s")),
        (by_set, ("best", "gap", PRINTED_GAP, "s")),
        (_each_set, ("best", "gap", PRINTED_GAP, "s", SCALED)),
        (_each_set, ("gap", PRINTED_GAP, "s", SCALED)),
    ],
    "sweep": [(by_method, ("best", "gap", "s", SCALED)), (by_method, ("gap", "s", SCALED))],
}
_INSTANCES_ON_SCREEN: list[Layout] = [
    (by_instance, ("mean", "best", "gap", "bound", "s")),
    (by_instance, ("best", "gap", "bound", "s")),
]
_AVERAGES_ON_SCREEN = [
    ("mean", "best", "gap", PRINTED_GAP, "bound gap", "s", SCALED),
    ("best", "gap", PRINTED_GAP, "bound gap", "s", SCALED),
    ("gap", PRINTED_GAP, "s", SCALED),
]


def parts_of(comparison: Comparison) -> list[str]:
    """The names of the shapes that this experiment has."""
    is_swept = any(own.swept for own in comparison.entries.values())
    return [name for name in _IN_FULL if name != "sweep" or is_swept]


def in_full(comparison: Comparison) -> Table:
    """The experiment's own table: the first that it is to show, with all that a paper has in it."""
    shape, figures = _IN_FULL[_shown_parts(comparison)[0]]
    return shape(comparison, _with_further(comparison, figures))


def for_a_paper(comparison: Comparison, part: str) -> Table:
    """With the chosen columns, or else with as many figures as a page holds."""
    settings = comparison.plan.table
    layouts = [(shape, _with_further(comparison, own)) for shape, own in _IN_A_PAPER[part]]
    chosen = ["best" if name == "cost" else str(name) for name in settings["columns"]]
    if part == "instances":  # a count has no place in the row of an instance
        chosen = [name for name in chosen if name != BEST_RESULTS]
    if any(own.has(name) for name in chosen for own in comparison.entries.values()):
        chosen += [PRINTED_GAP] if "gap" in chosen else []
        layouts = [(shape, chosen) for shape in dict.fromkeys(shape for shape, _ in layouts)]
    tables = (_abbreviated(shape(comparison, figures)) for shape, figures in layouts)
    table = _first_that(latex.fits_a_float, tables)
    ending = {"summary": ": summary", "sweep": ": by swept value"}.get(part, "")
    return replace(table, title=f"{settings['caption'] or table.title}{ending}")


def on_screen(comparison: Comparison, width: int) -> Table:
    """Each instance if they fit on one screen or nothing else is to be shown, or the averages."""

    def fits(table: Table) -> bool:
        return len(table) <= _SCREEN_ROWS and terminal.fits(table, width)

    table = _first_that(fits, _screens(comparison, width))
    needed = [note for note in table.notes if not isinstance(note, notes.ForPrint)]
    advice = notes.advice(comparison, lacks_rating=not _are_ours_scaled(comparison))
    count = len(comparison.instances)
    ending = ": by swept value," if "sweep" in _shown_parts(comparison) else ":"
    title = f"{table.title}{ending} {count} instance{'' if count == 1 else 's'}"
    return replace(table, title=title, notes=[*needed, *advice])


def _screens(comparison: Comparison, width: int) -> Iterator[Table]:
    """The tables that the terminal could show, the fullest first."""
    has_means = comparison.instances["counted"].any()
    parts = _shown_parts(comparison) if has_means else ["instances"]
    if "instances" in parts and "sweep" not in parts:
        for shape, own in _INSTANCES_ON_SCREEN:
            yield shape(comparison, _with_further(comparison, own))
    if parts == ["instances"]:
        return
    for layout in _AVERAGES_ON_SCREEN:
        figures = [figure for figure in layout if figure != SCALED or _are_ours_scaled(comparison)]
        yield _each_set(comparison, _with_further(comparison, figures))
        yield (averages := by_method(comparison, _with_further(comparison, figures)))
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


def _with_further(comparison: Comparison, figures: Sequence[str]) -> list[str]:
    """With the facts, and with the count of best results if the experiment asks for it."""
    counts = [BEST_RESULTS] if BEST_RESULTS in comparison.plan.table["columns"] else []
    return list(dict.fromkeys([*figures, *counts, *comparison.facts]))


def _first_that(fits: Callable[[Table], bool], tables: Iterator[Table]) -> Table:
    """The last if none fits."""
    for table in tables:
        if fits(table):
            break
    return table

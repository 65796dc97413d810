"""Tables as LaTeX fragments for a paper. They need only the package booktabs."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from statistics import fmean
from textwrap import wrap
from typing import Any

import pandas as pd

from lrp.lab.report.rendering import is_text, latex_text, panels, stacked, texts_of
from lrp.lab.report.tables import Column, Table

# Characters of the footnote size that fit between the margins of the class article: in a table of
# figures, and in one that has words too, since letters are narrower than digits.
_WIDTH, _WIDTH_WITH_WORDS = 84, 90
_MOST_ROWS, _GROUP_WIDTH, _LONGEST = 42, 14, 22  # on a page; characters of a heading, and of a text
# The usual columns of each method: the first choice that fits on one page.
_LAYOUTS = (("best", "gap", "s"), ("gap", "s"))
_SUMMARY = ("instances", "gap", "gap of mean", "gap to record", "s")
_LOWEST_IS_BEST = ("best", "mean", "gap", "gap of mean", "gap to record")
_HEADINGS = {
    "best": ["cost"],
    "gap": ["gap", "(%)"],
    "s": ["time", "(s)"],
    "gap of mean": ["gap of", "mean", "(%)"],
    "gap to record": ["gap to", "record", "(%)"],
}
_PUBLISHED = "published "


def fragment(table: Table, experiment: str, settings: dict[str, Any]) -> str:
    """One float, or several if the table is too wide or too long for a page."""
    chosen, label = list(map(str, settings["columns"])), settings["label"] or f"tab:{experiment}"
    title = str(settings["title"] or experiment)
    caption = str(settings["caption"] or title)
    label = re.sub(r"[^A-Za-z0-9:.-]+", "-", str(label))
    if table.name == "instances":
        table = replace(table, columns=_by_instance(table, chosen))
    else:
        caption = f"{caption}: {table.subject}"
        label += f"-{table.name}"
        wanted = chosen or _SUMMARY
        kept = [
            c for c in table.columns[table.keys :] if c.name in wanted or table.name != "summary"
        ]
        table = replace(table, columns=[*table.columns[: table.keys], *kept])
    return "\n".join(_floats(table, caption, label)) + "\n"


def _by_instance(table: Table, chosen: Sequence[str]) -> list[Column]:
    """The chosen columns of each method. The published figures are a method of their own."""
    columns = [
        c._replace(group=f"{c.group} (published)", name=c.name.removeprefix(_PUBLISHED))
        if c.name.startswith(_PUBLISHED)
        else c
        for c in table.columns
    ]
    columns = [c._replace(name="best") if c.name == "cost" else c for c in columns]
    keys = [c for c in columns if not c.group and c.name != "our record"]
    keys = [c for c in keys if c.name != "set" or len(set(c.values)) > 1]
    groups = list(dict.fromkeys(c.group for c in columns if c.group))
    for names in [["best" if name == "cost" else name for name in chosen]] if chosen else _LAYOUTS:
        own = [
            c for group in groups for n in names for c in columns if (c.group, c.name) == (group, n)
        ]
        own = [c._replace(digits=1) if c.name == "s" and c.digits else c for c in own]
        if len(list(panels(replace(table, columns=keys + own), _WIDTH, _GROUP_WIDTH))) == 1:
            break
    return keys + own


def _floats(table: Table, caption: str, label: str) -> Iterator[str]:
    count, marks = len(table.columns[0].values), _bold(table)
    width = _WIDTH if table.name == "instances" else _WIDTH_WITH_WORDS
    yield r"% It needs \usepackage{booktabs}."
    parts = [
        (panel, range(start, min(start + _MOST_ROWS, count)))
        for panel in panels(table, width, _GROUP_WIDTH)
        for start in range(0, count, _MOST_ROWS)
    ]
    for number, (panel, rows) in enumerate(parts):
        yield r"\begin{table}[htbp]\centering"
        yield rf"\caption{{{latex_text(caption)}{' (continued)' * bool(number)}}}"
        yield rf"\label{{{label}{f'-{number + 1}' * bool(number)}}}"
        yield r"\smallskip\footnotesize\setlength{\tabcolsep}{3pt}"
        yield rf"\begin{{tabular}}{{@{{}}{''.join(map(_kind, panel))}@{{}}}}"
        yield from _head(panel)
        cells = [
            [
                _cell(text, c, (c.group, c.name, row) in marks)
                for row, text in enumerate(texts_of(c))
            ]
            for c in panel
        ]
        yield from ("{}" + " & ".join(own[row] for own in cells) + r" \\" for row in rows)
        if table.name == "instances" and rows.stop == count:
            yield r"\midrule " + _means(table, panel) + r" \\"
        yield r"\bottomrule"
        yield r"\end{tabular}"
        if number == len(parts) - 1:
            yield r"\par\smallskip\raggedright\scriptsize " + " ".join(
                map(latex_text, [*table.notes, *_on_marks(table, marks)])
            )
        yield r"\end{table}"


def _kind(column: Column) -> str:
    longest = max(map(len, texts_of(column)), default=0)
    return "r" if not is_text(column) else "l" if longest <= _LONGEST else "p{30mm}"


def _head(panel: list[Column]) -> Iterator[str]:
    yield r"\toprule"
    spans, rules, first = [], [], 1
    for group, members in groupby(panel, lambda column: column.group):
        size = len(list(members))
        spans.append(rf"\multicolumn{{{size}}}{{c}}{{{stacked(wrap(group, _GROUP_WIDTH), 'c')}}}")
        rules += [rf"\cmidrule(l){{{first}-{first + size - 1}}}"] * bool(group)
        first += size
    if rules:
        yield " & ".join(spans) + r" \\ " + "".join(rules)
    names = (
        stacked(_HEADINGS.get(c.name, c.name.split(" ", 1)), "l" if is_text(c) else "r")
        for c in panel
    )
    yield " & ".join(names) + r" \\ \midrule"


def _cell(text: str, column: Column, bold: bool = False) -> str:
    negative = text[:1] == "-" and not is_text(column)
    text = "$-$" + text[1:] if negative else latex_text(text)
    return rf"\textbf{{{text}}}" if bold else text


def _number(value: Any, column: Column) -> float | None:
    """As it is printed; None for a text or a missing value."""
    return None if isinstance(value, str) or pd.isna(value) else round(value, column.digits)


def _bold(table: Table) -> set[tuple[str, str, int]]:
    """The cells with the lowest cost or gap: for each instance, or for each set of a summary."""
    rivals: dict[Any, list[tuple[float, tuple[str, str, int]]]] = {}
    for column in (c for c in table.columns if c.name in _LOWEST_IS_BEST):
        for row, value in enumerate(column.values):
            if (number := _number(value, column)) is not None:
                among = (
                    row
                    if column.group
                    else table.columns[0].values[row] * (table.name == "summary")
                )
                rivals.setdefault((column.name, among), []).append(
                    (number, (column.group, column.name, row))
                )
    return {cell for own in rivals.values() if len(own) > 1 for x, cell in own if x == min(own)[0]}


def _counted(table: Table, column: Column) -> list[float | None]:
    """The column's values on the instances that count toward a mean."""
    values = (None if isinstance(x, str) or pd.isna(x) else x for x in column.values)
    return [value for row, value in enumerate(values) if row not in table.uncounted]


def _means(table: Table, panel: list[Column]) -> str:
    means: dict[tuple[str, str], float] = {}
    for column in (c for c in table.columns if c.group):
        if known := [value for value in _counted(table, column) if value is not None]:
            means[column.group, column.name] = round(fmean(known), column.digits)
    whole = {(c.group, c.name) for c in table.columns if c.group and None not in _counted(table, c)}
    cells = ["Mean"]
    for column in panel[1:]:
        if (mean := means.get(key := (column.group, column.name))) is None:
            cells.append("")
            continue
        rivals = [x for own, x in means.items() if own[1] == column.name and own in whole]
        best = (
            column.name in _LOWEST_IS_BEST
            and key in whole
            and len(rivals) > 1
            and mean == min(rivals)
        )
        cells.append(
            _cell(f"{mean:z.{column.digits}f}", column, best) + r"$^\dagger$" * (key not in whole)
        )
    return " & ".join(cells)


def _on_marks(table: Table, marks: set[tuple[str, str, int]]) -> Iterator[str]:
    if marks:
        yield "The lowest values are bold."
    if table.name == "instances" and any(
        None in _counted(table, c) for c in table.columns if c.group
    ):
        yield "A dagger marks a mean over fewer instances than the table has."

"""A table as plain text, CSV, Markdown, LaTeX and HTML. Users' text stays text in each."""

import html
import re
import unicodedata
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path
from textwrap import wrap

import pandas as pd

from lrp.formats.saving import render_csv
from lrp.lab.report.tables import Column, Table

_LATEX_WIDTH, _HTML_WIDTH, _LONGEST = 150, 150, 40  # characters
_LATEX = {
    **{sign: "\\" + sign for sign in "&%$#_{}"},
    **{sign: f"{{{sign}}}" for sign in "[]*-,"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "`": r"\textasciigrave{}",
}
_NOT_IN_T1 = "ĦħĸĿŀŉŦŧſ"


def texts_of(column: Column) -> list[str]:
    def shown(value: object) -> str:
        if isinstance(value, str):
            return " ".join(value.split())
        return "" if pd.isna(value) else f"{value:z.{column.digits}f}"

    return [shown(value) for value in column.values]


def is_text(column: Column) -> bool:
    return all(isinstance(value, str) or pd.isna(value) for value in column.values)


def _heading(column: Column) -> str:
    return f"{column.group} {column.name}".strip()


def _groups(columns: list[Column]) -> list[tuple[str, list[Column]]]:
    return [(group, list(members)) for group, members in groupby(columns, lambda c: c.group)]


def panels(table: Table, most: int, longest: int = _LONGEST) -> Iterator[list[Column]]:
    """Cut a table that is over `most` characters wide, between variants if it has them.

    Each panel repeats the columns that identify a row. A variant's name breaks after `longest`
    characters.
    """
    keys = [column for column in table.columns if not column.group]
    units = [members for group, members in _groups(table.columns) if group]
    if not units:
        keys, units = keys[: table.keys], [[column] for column in keys[table.keys :]]
    room, panel = most - _width(keys, longest), list[Column]()
    for unit in units:
        for part in [unit] if _width(unit, longest) <= room else [[column] for column in unit]:
            if panel and _width(panel + part, longest) > room:
                yield keys + panel
                panel = []
            panel += part
    yield keys + panel


def _width(columns: list[Column], longest: int) -> int:
    """A heading may be broken after its first word, and long text anywhere."""

    def own(column: Column) -> int:
        return 2 + min(_LONGEST, max(map(len, [*column.name.split(" ", 1), *texts_of(column)])))

    return sum(
        max(min(longest, len(group) + 4), sum(map(own, members)))
        for group, members in _groups(columns)
    )


def as_text(table: Table, width: int) -> str:
    def padded(column: Column) -> list[str]:
        first, _, second = column.name.partition(" ")
        cells = [first if second else "", second or first, *texts_of(column)]
        size = max(map(len, cells))
        cells.insert(2, "-" * size)
        return [cell.ljust(size) if is_text(column) else cell.rjust(size) for cell in cells]

    lines = [table.title]
    for panel in panels(table, width):
        blocks = []
        for group, members in _groups(panel):
            block = ["  ".join(cells) for cells in zip(*map(padded, members))]
            size = max(len(block[0]), len(group) + 2)
            blocks.append(
                [
                    f" {group} ".center(size, "=") if group else " " * size,
                    *(row.rjust(size) for row in block),
                ]
            )
        lines += ["", *filter(None, ("  ".join(row).rstrip() for row in zip(*blocks)))]
    return "\n".join(lines) + "\n"


def as_csv(table: Table) -> str:
    rows = zip(*([None if pd.isna(value) else value for value in c.values] for c in table.columns))
    return render_csv([[_heading(column) for column in table.columns], *rows])


def markdown_text(text: str) -> str:
    return re.sub(r"[\\`*_\[\]|$~]", r"\\\g<0>", html.escape(text, quote=False))


def markdown_rows(columns: list[Column]) -> str:
    cells = [
        [
            markdown_text(_heading(c)),
            ":--" if is_text(c) else "--:",
            *map(markdown_text, texts_of(c)),
        ]
        for c in columns
    ]
    return "\n".join(f"| {' | '.join(row)} |" for row in zip(*cells))


def as_markdown(table: Table) -> str:
    title, notes = markdown_text(table.title), map(markdown_text, table.notes)
    return "\n\n".join([f"**{title}**", markdown_rows(table.columns), *notes]) + "\n"


def latex_text(text: str) -> str:
    """Letters that pdfLaTeX has no glyph for are written as their code points."""

    def letter(sign: str) -> str:
        known = " " <= sign <= "~" or ("\xa1" <= sign <= "\u017f" and sign not in _NOT_IN_T1)
        return _LATEX.get(sign, sign) if known else f"{{[U+{ord(sign):04X}]}}"

    return "".join(map(letter, unicodedata.normalize("NFC", text)))


def stacked(lines: list[str], side: str) -> str:
    text = r"\\{}".join(map(latex_text, lines))
    return rf"\shortstack[{side}]{{{text}}}" if len(lines) > 1 else text


def _latex_heading(column: Column) -> str:
    return stacked(column.name.split(" ", 1), "l" if is_text(column) else "r")


def _latex_kind(column: Column) -> str:
    longest = max(map(len, texts_of(column)), default=0)
    return "r" if not is_text(column) else "l" if longest <= _LONGEST else "p{58mm}"


def as_latex(table: Table) -> str:
    """A whole document; its longtables can be pasted into a paper."""
    lines = [
        r"\documentclass{article}",
        r"\usepackage[T1]{fontenc}",
        r"\usepackage{lmodern,booktabs,longtable}",
        r"\usepackage[a4paper,landscape,margin=12mm]{geometry}",
        r"\begin{document}\footnotesize\setlength{\tabcolsep}{4pt}",
        rf"\section*{{{latex_text(table.title)}}}",
    ]
    for panel in panels(table, _LATEX_WIDTH):
        spans = [
            rf"\multicolumn{{{len(members)}}}{{c}}{{{stacked(wrap(group, _LONGEST), 'c')}}}"
            for group, members in _groups(panel)
        ]
        cells = [
            [latex_text(t) if is_text(c) or t[:1] != "-" else f"${t}$" for t in texts_of(c)]
            for c in panel
        ]
        lines += [
            rf"\begin{{longtable}}{{{''.join(map(_latex_kind, panel))}}}",
            r"\toprule",
            *([" & ".join(spans) + r" \\"] if len(spans) > 1 else []),
            " & ".join(map(_latex_heading, panel)) + r" \\ \midrule \endhead",
            *("{}" + " & ".join(row) + r" \\" for row in zip(*cells)),
            r"\bottomrule",
            r"\end{longtable}",
        ]
    notes = [rf"\par\noindent {latex_text(note)}" for note in table.notes]
    return "\n".join([*lines, *notes, r"\end{document}"]) + "\n"


def as_html(table: Table) -> str:
    notes = "".join(f'<p class="note">{html.escape(note)}</p>' for note in table.notes)
    return "".join(map(_html_panel, panels(table, _HTML_WIDTH))) + notes


def _html_panel(columns: list[Column]) -> str:
    groups = _groups(columns)
    spans = "".join(
        f'<th colspan="{len(members)}" class="group">{html.escape(group)}</th>'
        for group, members in groups
    )
    cells = []
    for group, members in groups:
        for column in members:
            kind = ("text" if is_text(column) else "number") + (
                " first" if group and column is members[0] else ""
            )
            cells.append(
                [f'<th class="{kind}">{html.escape(column.name)}</th>']
                + [f'<td class="{kind}">{html.escape(t)}</td>' for t in texts_of(column)]
            )
    head, *body = (f"<tr>{''.join(row)}</tr>" for row in zip(*cells))
    top = f"<tr>{spans}</tr>" if len(groups) > 1 else ""
    rows = f"<thead>{top}{head}</thead><tbody>{''.join(body)}</tbody>"
    return f'<div class="scroll"><table>{rows}</table></div>'


def table_files(table: Table, folder: Path) -> dict[Path, str]:
    renderers = {"csv": as_csv, "md": as_markdown, "tex": as_latex}
    return {
        folder / f"{table.name}.{suffix}": render(table) for suffix, render in renderers.items()
    }

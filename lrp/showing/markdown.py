"""A table as Markdown. Users' text stays text."""

import html
import re

from lrp.showing.table import Cell, Column, Table, group_levels, groups


def markdown_text(text: str) -> str:
    """The text with no sign that Markdown or HTML would obey."""
    return re.sub(r"[\\`*_\[\]|$~]", r"\\\g<0>", html.escape(text, quote=False))


def markdown_rows(table: Table) -> str:
    """The table alone. Markdown has one header, so further levels are rows in italics."""
    columns = table.columns()
    levels = [_group_row(columns, level) for level in group_levels(columns)]
    header, *below = [*levels, [markdown_text(column.headings[-1]) for column in columns]]
    rows = [
        header,
        ["--:" if column.is_number else ":--" for column in columns],
        *([f"*{text}*" if text else "" for text in level] for level in below),
        *zip(*(map(_cell, column.cells) for column in columns)),
    ]
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)


def as_markdown(table: Table) -> str:
    """The table with its title and its notes."""
    title = markdown_text(table.title)
    notes = map(markdown_text, table.notes)
    return "\n\n".join([f"**{title}**", markdown_rows(table), *notes]) + "\n"


def _group_row(columns: list[Column], level: int) -> list[str]:
    """A group's heading stands above its first column."""
    row = []
    for heading, members in groups(columns, level):
        row += [markdown_text(heading), *[""] * (len(members) - 1)]
    return row


def _cell(cell: Cell) -> str:
    text = markdown_text(cell.text)
    return (f"**{text}**" if cell.bold else text) + markdown_text(cell.mark)

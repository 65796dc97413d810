"""Fills the templates of pages. Jinja escapes every value, so a user's text stays text."""

from pathlib import Path
from typing import Any

import jinja2

from lrp.showing.table import Column, Table, group_levels, groups

_HERE = Path(__file__).parent
_WIDEST_PANEL = 150  # characters
_LONGEST_TEXT = 40  # characters of a cell, beyond which it is broken into lines
_PADDING = 2  # characters round a cell


def render_page(template: Path, **values: Any) -> str:
    """The HTML of a template with these values.

    The template extends base.html, or with_map.html if it shows routes.
    """
    loader = jinja2.FileSystemLoader([template.parent, _HERE, _HERE.parent / "maps"])
    environment = jinja2.Environment(
        loader=loader, autoescape=True, undefined=jinja2.StrictUndefined
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    environment.globals.update(
        groups=groups, group_levels=group_levels, fits=_fits, firsts_of=_firsts
    )
    return environment.get_template(template.name).render(values)


def as_page(table: Table) -> str:
    """A page that has this table alone, in one piece."""
    return render_page(_HERE / "one_table.html", title=table.title, table=table)


def _firsts(columns: list[Column]) -> list[tuple[str, ...]]:
    """The headings of the columns with which a group begins."""
    firsts = []
    for level in group_levels(columns):
        firsts += [members[0].headings for heading, members in groups(columns, level) if heading]
    return firsts


def _fits(columns: list[Column]) -> bool:
    def width(column: Column) -> int:
        texts = [*column.headings[-1].split(), *(cell.text for cell in column.cells)]
        return _PADDING + min(_LONGEST_TEXT, max(map(len, texts), default=0))

    return sum(map(width, columns)) <= _WIDEST_PANEL

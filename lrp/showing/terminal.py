"""A table as aligned text."""

import math
import textwrap

from lrp.showing.table import Column, Table, group_levels, groups

_GAP = "  "  # between two columns
_LEAST_RULE = 4  # characters that the line round a group's heading needs: a dash and a blank a side


def as_text(table: Table, width: float = math.inf) -> str:
    """The rows under their headers. A table that is wider than `width` is cut into panels."""
    panels = table.panels(lambda columns: _width(columns, wrapped=True) <= width)
    return "\n\n".join(_panel(table, panel, width) for panel in panels)


def fits(table: Table, width: int) -> bool:
    """Whether the table needs no cutting at this width."""
    return _width(table.columns(), wrapped=True) <= width


def _texts(column: Column) -> list[str]:
    """A mark hangs out to the right, so that the digits stay aligned."""
    room = max((len(cell.mark) for cell in column.cells), default=0)
    return [cell.text + cell.mark.ljust(room) for cell in column.cells]


def _widths(columns: list[Column], wrapped: bool) -> list[int]:
    """If headings are `wrapped`, only each of their words must fit."""

    def needed(heading: str) -> int:
        return max(map(len, heading.split() if wrapped else [heading]), default=0)

    widths = [max([needed(column.headings[-1]), *map(len, _texts(column))]) for column in columns]
    for level in reversed(group_levels(columns)):
        first = 0
        for heading, members in groups(columns, level):
            lacking = needed(heading) - _joint(widths[first : first + len(members)])
            widths[first] += max(lacking, 0)
            first += len(members)
    return widths


def _joint(widths: list[int]) -> int:
    return sum(widths) + len(_GAP) * (len(widths) - 1)


def _width(columns: list[Column], wrapped: bool) -> int:
    return _joint(_widths(columns, wrapped))


def _panel(table: Table, columns: list[Column], room: float) -> str:
    """These columns as text. Their headings are wrapped only if the `room` is too narrow."""
    widths = _widths(columns, wrapped=_width(columns, wrapped=False) > room)
    lines = []
    for level in group_levels(columns):
        lines += _group_lines(columns, widths, level)
    headings = [_broken(column.headings[-1], width) for column, width in zip(columns, widths)]
    rule = ["-" * width for width in widths]
    rows = [*_side_by_side(headings), rule]
    for number, row in enumerate(zip(*map(_texts, columns))):
        if number in table.rules:
            rows.append(rule)
        rows.append(list(row))
    for texts in rows:
        aligned = (
            text.rjust(width) if column.is_number else text.ljust(width)
            for text, column, width in zip(texts, columns, widths)
        )
        lines.append(_GAP.join(aligned))
    return "\n".join(line.rstrip() for line in lines)


def _group_lines(columns: list[Column], widths: list[int], level: int) -> list[str]:
    """Each group's heading in the middle of a line that spans its columns."""
    blocks = []
    spans = []
    first = 0
    for heading, members in groups(columns, level):
        span = _joint(widths[first : first + len(members)])
        block = _broken(heading, span)
        if block and len(block[-1]) + _LEAST_RULE <= span:
            block[-1] = f" {block[-1]} ".center(span, "-")
        spans.append(span)
        blocks.append(block)
        first += len(members)
    return [_GAP.join(map(str.center, row, spans)) for row in _side_by_side(blocks)]


def _broken(heading: str, width: int) -> list[str]:
    return textwrap.wrap(heading, max(width, 1), break_on_hyphens=False)


def _side_by_side(blocks: list[list[str]]) -> list[list[str]]:
    """The rows of these blocks of lines, which all end on the last row."""
    height = max(map(len, blocks))
    padded = [[""] * (height - len(block)) + block for block in blocks]
    return [list(row) for row in zip(*padded)]

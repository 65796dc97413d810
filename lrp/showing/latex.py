"""A table as LaTeX: a whole document, or floats for a paper. Users' text stays text."""

import math
import re
import textwrap
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from lrp.showing.table import Cell, Column, Table, group_levels, groups

_SIGNS = {
    **{sign: "\\" + sign for sign in "&%$#_{}"},
    **{sign: f"{{{sign}}}" for sign in "[]*-,"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "`": r"\textasciigrave{}",
    "†": r"\dag{}",
    "‡": r"\ddag{}",
    "§": r"\S{}",
}
_LAST_IN_T1 = "\u017f"  # the encoding T1 has the letters up to this one, but for the following
_NOT_IN_T1 = "ĦħĸĿŀŉŦŧſ"
_LONGEST_TEXT = 24  # characters; a column with a longer text becomes a paragraph
_PARAGRAPH = 85  # its width, in points
_LONGEST_GROUP = 48  # characters on a line of a group's heading
_BOLD = 1.16  # the width of bold type over that of the usual
# The widths of letters, in digits. Capitals and all signs that are not listed count as `_WIDE`.
_LETTERS = dict.fromkeys("abcdeghknopqsuvxyz_/*", 1.05)
_LETTERS |= dict.fromkeys("0123456789", 1.0) | dict.fromkeys(".,:;il|", 0.57)
_LETTERS |= dict.fromkeys(" ()fjrtI", 0.78) | dict.fromkeys("mwMW%&", 1.8)
_WIDE = 1.5
_CODE_POINT = 9  # the width of a letter that pdfLaTeX lacks, which is written with eight signs


class _Setting(NamedTuple):
    """How a table is set on a page. Lengths are in points."""

    size: str  # the command for the size of type
    digit: float  # the width of a digit in it
    padding: float  # on each side of a column
    width: float  # of the text
    rows: int  # that a page holds beside the header, with a line of the notes as one


# For the class article, the better first.
_IN_A_PAPER = (
    _Setting(r"\footnotesize", digit=4.25, padding=3, width=345, rows=47),
    _Setting(r"\scriptsize", digit=3.99, padding=2, width=345, rows=55),
)
_SIDEWAYS = 777  # the width of the text on an A4 page that lies on its side
_LEAST_SCALE = 0.62  # to which a table is shrunk for that width
_ALONE = _Setting(r"\footnotesize", digit=4.25, padding=3, width=_SIDEWAYS / _LEAST_SCALE, rows=50)


def latex_text(text: str) -> str:
    """The text with no sign that LaTeX would obey. A letter that it lacks becomes a code point."""
    return "".join(map(_letter, unicodedata.normalize("NFC", text)))


def _letter(sign: str) -> str:
    if sign in _SIGNS:
        return _SIGNS[sign]
    is_ascii = " " <= sign <= "~"
    is_in_t1 = "\xa1" <= sign <= _LAST_IN_T1 and sign not in _NOT_IN_T1
    return sign if is_ascii or is_in_t1 else f"{{[U+{ord(sign):04X}]}}"


def as_document(table: Table) -> str:
    """A whole document, with a page for each part of a table that is too large for one."""
    lines = [
        r"\documentclass{article}",
        r"\usepackage[T1]{fontenc}",
        r"\usepackage{lmodern,booktabs,graphicx}",
        r"\usepackage[a4paper,landscape,margin=12mm]{geometry}",
        r"\pagestyle{empty}\setlength{\parindent}{0pt}",
        r"\begin{document}",
    ]
    for number, tabular in enumerate(_tabulars(table, _ALONE)):
        title = latex_text(table.title) + (" (continued)" if number else "")
        lines += [
            rf"\par\bigskip{{\normalsize\bfseries {title}}}\par\nopagebreak\smallskip",
            _type_of(_ALONE),
            r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%",
            tabular + "}",
        ]
    notes = " ".join(map(latex_text, table.notes))
    return "\n".join([*lines, rf"\par\smallskip\raggedright {notes}", r"\end{document}", ""])


def as_floats(table: Table, label: str) -> str:
    """One float, or several if the table is too large for a page. They need only booktabs."""
    setting = next((own for own in _IN_A_PAPER if _is_whole(table, own)), _IN_A_PAPER[-1])
    label = re.sub(r"[^A-Za-z0-9:.-]+", "-", label)
    tabulars = list(_tabulars(table, setting))
    notes = " ".join(map(latex_text, table.notes))
    lines = [r"% It needs \usepackage{booktabs}."]
    for number, tabular in enumerate(tabulars, 1):
        continued = " (continued)" if number > 1 else ""
        ending = f"-{number}" if number > 1 else ""
        lines += [
            r"\begin{table}[htbp]\centering",
            rf"\caption{{{latex_text(table.title)}{continued}}}",
            rf"\label{{{label}{ending}}}",
            r"\smallskip" + _type_of(setting),
            tabular,
        ]
        if number == len(tabulars):
            lines.append(rf"\par\smallskip\raggedright\scriptsize {notes}")
        lines.append(r"\end{table}")
    return "\n".join(lines) + "\n"


def fits_a_float(table: Table) -> bool:
    """Whether all the table's columns go into one float."""
    return _fits(table.columns(), _IN_A_PAPER[-1])


def _is_whole(table: Table, setting: _Setting) -> bool:
    return len(table) <= _rows(table, setting) and _fits(table.columns(), setting)


def _rows(table: Table, setting: _Setting) -> int:
    """The rows that a page holds beside the table's notes."""
    lines = math.ceil(sum(map(len, table.notes)) * setting.digit / min(setting.width, _SIDEWAYS))
    return max(setting.rows - lines, setting.rows // 2)


def _type_of(setting: _Setting) -> str:
    return rf"{setting.size}\setlength{{\tabcolsep}}{{{setting.padding:g}pt}}"


def _fits(columns: list[Column], setting: _Setting) -> bool:
    # The outer columns have no padding on their outer sides.
    return _width(columns, 0, setting) - 2 * setting.padding <= setting.width


def _width(columns: list[Column], level: int, setting: _Setting) -> float:
    """An estimate of the points that the columns take, with their headings from this level down."""
    if level == len(columns[0].headings) - 1:
        return sum(_own_width(column, setting) + 2 * setting.padding for column in columns)
    total = 0.0
    for heading, members in groups(columns, level):
        longest = max(map(_digits, _group_lines(heading, members)), default=0)
        needed = longest * setting.digit + 2 * setting.padding
        total += max(needed, _width(members, level + 1, setting))
    return total


def _own_width(column: Column, setting: _Setting) -> float:
    if _is_paragraph(column):
        return _PARAGRAPH
    cells = (_digits(cell.text) * (_BOLD if cell.bold else 1) for cell in column.cells)
    return setting.digit * max([*cells, *map(_digits, _own_lines(column))], default=0)


def _digits(text: str) -> float:
    """The width of the text, as a number of digits."""
    return sum(_LETTERS.get(sign, _WIDE if sign <= _LAST_IN_T1 else _CODE_POINT) for sign in text)


def _is_paragraph(column: Column) -> bool:
    return not column.is_number and any(len(cell.text) > _LONGEST_TEXT for cell in column.cells)


def _own_lines(column: Column) -> list[str]:
    return _broken(column.headings[-1], _longest(column))


def _group_lines(heading: str, members: list[Column]) -> list[str]:
    return _broken(heading, min(sum(map(_longest, members)), _LONGEST_GROUP))


def _longest(column: Column) -> int:
    return max((len(cell.text) for cell in column.cells), default=0)


def _broken(heading: str, width: int) -> list[str]:
    """The lines of a heading, which breaks within a word only at a hyphen, or if it must."""
    word = max(map(len, re.split(r" |(?<=[^\W\d]{2}-)", heading)))
    return textwrap.wrap(heading, max(width, min(word, _LONGEST_TEXT), 1))


def _tabulars(table: Table, setting: _Setting) -> Iterator[str]:
    most = _rows(table, setting)
    for panel in table.panels(lambda columns: _fits(columns, setting)):
        rows = list(zip(*map(_cells, panel)))
        for start in range(0, len(rows), most):
            lines = [rf"\begin{{tabular}}{{@{{}}{''.join(map(_kind, panel))}@{{}}}}", *_head(panel)]
            for number, row in enumerate(rows[start : start + most], start):
                rule = r"\midrule " if number in table.rules and number > start else ""
                lines.append(rf"{rule}{{}}{' & '.join(row)} \\")
            yield "\n".join([*lines, r"\bottomrule", r"\end{tabular}"])


def _kind(column: Column) -> str:
    if _is_paragraph(column):
        return f"p{{{_PARAGRAPH}pt}}"
    return "r" if column.is_number else "l"


def _head(columns: list[Column]) -> Iterator[str]:
    yield r"\toprule"
    for level in group_levels(columns):
        spans = []
        rules = []
        first = 1
        for heading, members in groups(columns, level):
            text = _stacked(_group_lines(heading, members), "c")
            spans.append(rf"\multicolumn{{{len(members)}}}{{c}}{{{text}}}")
            if heading:
                rules.append(rf"\cmidrule(l){{{first}-{first + len(members) - 1}}}")
            first += len(members)
        yield " & ".join(spans) + r" \\ " + "".join(rules)
    names = (_stacked(_own_lines(column), "r" if column.is_number else "l") for column in columns)
    yield " & ".join(names) + r" \\ \midrule"


def _stacked(lines: list[str], side: str) -> str:
    text = r"\\{}".join(map(latex_text, lines))
    return rf"\shortstack[{side}]{{{text}}}" if len(lines) > 1 else text


def _cells(column: Column) -> list[str]:
    return [_cell(cell, column.is_number) for cell in column.cells]


def _cell(cell: Cell, is_number: bool) -> str:
    text = latex_text(cell.text)
    if is_number and cell.text.startswith("-"):
        text = "$-$" + latex_text(cell.text[1:])
    if cell.bold:
        text = rf"\textbf{{{text}}}"
    return text + rf"\rlap{{\textsuperscript{{{latex_text(cell.mark)}}}}}" if cell.mark else text

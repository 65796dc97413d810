"""Damages files as editors, exports and broken transfers do, at places that Hypothesis chooses."""

import io
import json
import re
import warnings
import zipfile
from datetime import datetime, time
from typing import NamedTuple

import openpyxl
from hypothesis import strategies as st

from lrp.formats.tables.writing.workbook import render_workbook

SHARDS = [
    *(b"", b"\n", b" ", b",", b";", b'"', b":", b"-", b"0", b"\xff", b"\x00", b"\xef\xbb\xbf"),
    *(b"[]", b"{}", b"null", b"true", b"EOF", b"#", b"*", b"=", b"\n  - ", "²".encode()),
]
NUMBERS = ["0", "-1", "1", "2", "7", "0.5", "1,500", "1e15", "1e300", "1e400", "1e-320", "9" * 30]
WORDS = [
    *("", "nan", "inf", "x", "a", "D", "van", "yes", "no", "#N/A", "²", "٣", "*", "utf-16", "hex"),
    *("3 kg", "5 EUR", "5 m", "2 per week", "25:00", "22:00-06:00", "8 PM", "a;b"),
    *("2026-01-05", "2026-01-05 8:00", "31/02/2026 9:00", "0001-01-01"),
    *("id", "lat", "date", "demand", "cost", "window_start", "unit", "Service", "speed", "from"),
    *("x (m)", "capacity (per week)", "window (hhmm)", "distance (mi)", "plate", "name"),
]
JSON_VALUES = [
    *(None, True, 0, -1, 2, 0.5, 1e300, 10**400, float("inf"), float("nan")),
    *("", "a", "D", "\ud800"),
    *([], [None], [0, 0], ["a"], [[]], [[1, 2]], [{}], {}, {"a": 1}),
]
CELL_VALUES = [None, True, -1, 0, 1e300, "=A1", time(8, 30), datetime(2026, 1, 5, 8), *WORDS]
NUMBER_FORMATS = ['0 "m"', '0 "kg"', '0 "€/yr"', "000", "h:mm", "[h]:mm", "yyyy-mm-dd", "0%", "@"]


class Edit(NamedTuple):
    """Each number picks one of several things, counting round."""

    file: int
    kind: int
    place: int
    value: int


EDITS = st.lists(st.builds(Edit, *[st.integers(0, 9999)] * 4), min_size=1, max_size=3)


def pick(things, number):
    return things[number % len(things)]


def splice(data, edit):
    """Put a shard in place of a few bytes."""
    start = edit.place % (len(data) + 1)
    length, shard = divmod(edit.value, len(SHARDS))
    return data[:start] + SHARDS[shard] + data[start + length % 8 :]


def cut_off(data, edit):
    return data[: edit.place % (len(data) + 1)]


def replace_match(data, edit, pattern, texts):
    found = list(re.finditer(pattern, data))
    if not found:
        return data
    start, end = pick(found, edit.place).span()
    return data[:start] + pick(texts, edit.value).encode() + data[end:]


def replace_number(data, edit):
    return replace_match(data, edit, rb"\d[\d.]*", NUMBERS)


def replace_word(data, edit):
    return replace_match(data, edit, rb"[^\s,]+", WORDS)


def move_line(data, edit):
    """Drop a line, repeat it, or move it elsewhere."""
    lines = data.split(b"\n")
    line = lines.pop(edit.place % len(lines))
    target, copies = divmod(edit.value, 3)
    target %= len(lines) + 1
    return b"\n".join(lines[:target] + [line] * copies + lines[target:])


def change_table(data, edit):
    """Change a cell of a CSV file, fill or drop its column, or drop the rows below it."""
    rows = [line.split(b",") for line in data.split(b"\n")]
    column, row = divmod(edit.place, len(rows))
    column %= len(rows[row])
    value, how = divmod(edit.value, 5)
    cell = [pick(WORDS + NUMBERS, value).encode()]
    if how == 0:
        del rows[row + 1 :]
    elif how == 1:
        for cells in rows:
            del cells[column : column + 1]
    else:
        for cells in rows[1:] if how == 2 else [rows[row]]:
            cells[column : column + 1] = cell
    return b"\n".join(map(b",".join, rows))


def slots_of(node):
    """Yield each list or object in some JSON content, with each of its keys."""
    if isinstance(node, dict | list):
        for key in list(node) if isinstance(node, dict) else range(len(node)):
            yield node, key
            yield from slots_of(node[key])


def change_json(data, edit):
    """Give one member another value, or remove it, so that the file stays valid JSON."""
    try:
        content = json.loads(data)
    except ValueError:
        return data
    if slots := list(slots_of(content)):
        node, key = pick(slots, edit.place)
        value, how = divmod(edit.value, 6)
        if how == 0:
            del node[key]
        else:
            node[key] = pick(JSON_VALUES, value)
    return json.dumps(content).encode()


def change_cell(data, edit):
    """Give a cell of a workbook another value or format, or merge it with others."""
    try:
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(data))
        cell = pick([cell for sheet in book for row in sheet for cell in row], edit.place)
        value, how = divmod(edit.value, 5)
        if how == 0:
            cell.parent.merge_cells(f"{cell.coordinate}:{cell.offset(1, value % 2).coordinate}")
        elif how < 3:
            cell.number_format = pick(NUMBER_FORMATS, value)
        else:
            cell.value = pick(CELL_VALUES, value)
        saved = io.BytesIO()
        book.save(saved)
    except Exception:  # an earlier edit has left nothing that a spreadsheet could open
        return data
    return saved.getvalue()


def change_part(data, edit):
    """Damage one of the XML files in a workbook, and leave its archive sound."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            parts = {name: archive.read(name) for name in archive.namelist()}
    except Exception:  # as above
        return data
    name = pick([name for name in parts if re.search("sheet|workbook|Strings", name)], edit.value)
    parts[name] = pick([replace_number, splice], edit.place // 7)(parts[name], edit)
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w") as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    return saved.getvalue()


OF_TEXT = [replace_number, replace_word, move_line, splice, replace_number, cut_off]
BY_SUFFIX = {
    "csv": [change_table] * 8 + OF_TEXT,
    "json": [change_json] * 10 + OF_TEXT,
    "xlsx": [change_cell] * 4 + [change_part] * 2 + [splice, cut_off],
}


def mangled(files, edits):
    """A damaged copy of the `files`, which are bytes by name."""
    files = dict(files)
    for edit in edits:
        name = pick(list(files), edit.file)
        damage = pick(BY_SUFFIX.get(name.rpartition(".")[2], OF_TEXT), edit.kind)
        files[name] = damage(files[name], edit)
    return files


def workbook_of(tables):
    """A workbook with these CSV texts as its sheets, and with numbers stored as numbers."""

    def cell(text):
        return float(text) if re.fullmatch(r"-?\d+(\.\d+)?", text) else text

    def rows(text):
        return [list(map(cell, line.split(","))) for line in text.split("\n")]

    return render_workbook({name: rows(text) for name, text in tables.items()})

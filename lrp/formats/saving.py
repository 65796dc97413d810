"""Writes files whole or not at all, and never over an input."""

import csv
import io
import os
import uuid
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from lrp.formats.numerals import spell
from lrp.formats.tables.cells.sheets import guarded
from lrp.formats.text import located
from lrp.model.errors import InputError


def save_all(files: Mapping[Path, str | bytes]) -> None:
    """Write every file beside its place first, so that a failure replaces none of them."""
    drafts: dict[Path, Path] = {}
    try:
        for path, content in files.items():
            data = content.encode(errors="replace") if isinstance(content, str) else content
            with located(f"cannot write {path}"):
                path.parent.mkdir(parents=True, exist_ok=True)
                drafts[path] = path.with_name(f".{uuid.uuid4().hex}.part")
                with drafts[path].open("wb") as file:
                    file.write(data)
                    file.flush()
                    os.fsync(file.fileno())
        for path, draft in drafts.items():
            with located(f"cannot write {path}"):
                draft.replace(path)
    finally:
        for draft in drafts.values():
            draft.unlink(missing_ok=True)


def save(path: Path, content: str | bytes) -> None:
    """Write one file, whole or not at all. Text is written as UTF-8."""
    save_all({path: content})


def check_target(target: Path, inputs: Iterable[Path]) -> None:
    """Refuse, before any work is done, a file that cannot be written or that is an input."""
    check_writable(target)
    check_not_input(target, inputs)


def check_writable(target: Path) -> None:
    """Refuse a target that is no plain file, or whose folder cannot be written to."""
    with located(f"cannot write {target}"):
        if target.exists() and not target.is_file():
            raise InputError("it is a folder or a device, not a file")
        folder = next(parent for parent in target.absolute().parents if parent.exists())
        if not (folder.is_dir() and os.access(folder, os.W_OK)):
            raise InputError(f"{folder} is not a folder that can be written to")


def check_not_input(target: Path, inputs: Iterable[Path]) -> None:
    """Refuse a target that is one of the `inputs`, under any name."""
    with located(f"cannot write {target}"):
        if os.path.exists(target) and any(f.exists() and target.samefile(f) for f in inputs):
            raise InputError("it is an input of this command; choose another name")


def render_csv(rows: Iterable[Sequence[Any]]) -> str:
    """The rows as CSV text, with a byte-order mark if Excel needs one to show accents."""
    out = io.StringIO()
    csv.writer(out, lineterminator="\n").writerows(
        [spell(cell) if isinstance(cell, float) else guarded(cell) for cell in row] for row in rows
    )
    text = out.getvalue()
    return text if text.isascii() else "\ufeff" + text

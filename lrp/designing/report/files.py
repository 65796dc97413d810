"""Writes a study in the form that a file's extension names."""

from collections.abc import Callable, Iterable
from pathlib import Path

from lrp.designing.answers.answers import Answers
from lrp.designing.report.json_file import render_json
from lrp.designing.report.page import render_report
from lrp.designing.report.workbook import MOST_STOPS, render_study_workbook
from lrp.formats.saving import save
from lrp.model.errors import InputError

_WRITERS: dict[str, Callable[[Answers], str | bytes]] = {
    ".html": render_report,
    ".xlsx": render_study_workbook,
    ".json": render_json,
}
_SECONDS_PER_STOP = {".html": 7e-5, ".xlsx": 6e-4, ".json": 2e-5}  # of writing each kind of file
_SECONDS_PER_UNLISTED_STOP = 1e-4  # of writing a workbook that has no sheet of stops


def writing_seconds(paths: Iterable[Path], stops: int) -> float:
    """About how many seconds these files take to write, for a study with so many stops."""
    per_stop = dict(_SECONDS_PER_STOP)
    if stops > MOST_STOPS:
        per_stop[".xlsx"] = _SECONDS_PER_UNLISTED_STOP
    return stops * sum(per_stop[path.suffix.lower()] for path in paths)


def check_extension(path: Path) -> None:
    """Refuse a path whose extension names no form of a study."""
    if path.suffix.lower() not in _WRITERS:
        raise InputError(f"{path}: the extension must be one of {', '.join(_WRITERS)}")


def save_study(study: Answers, path: Path) -> None:
    """Write the study in the form that the path's extension names."""
    check_extension(path)
    save(path, _WRITERS[path.suffix.lower()](study))

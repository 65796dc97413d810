"""Which files lrp writes into an experiment's folder, and what the last command left there."""

import csv
import io
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path


def _in_each_form(*names: str) -> list[str]:
    return [f"{name}.{suffix}" for name in names for suffix in ("csv", "md", "tex")]


# These are patterns for `files_in`.
_CHARTS = ("performance-profile", "convergence", "spread", "gap-against-time", "map-[0-9]")
REPORT_FILES = (
    "report.html",
    *_in_each_form("wilcoxon", "friedman"),
    "journal/wilcoxon.tex",
    "journal/friedman.tex",
    *(f"figures/{name}.pdf" for name in _CHARTS),
)
SWEEP_FILES = (*_in_each_form("sweep"), "journal/sweep.tex")
SOLUTION_FILES = ("solutions/*/*.json",)
ALL_FILES = (
    "runs.csv",
    "config.yaml",
    "table.html",
    *_in_each_form("table", "instances", "summary", "sweep"),
    "journal/*.tex",
    *SOLUTION_FILES,
    *REPORT_FILES,
)


def files_in(folder: Path, patterns: Iterable[str]) -> set[Path]:
    """The files below the folder that match any of these patterns."""
    return {path for pattern in patterns for path in folder.glob(pattern)}


def written_runs(folder: Path) -> list[dict[str, str]]:
    """The rows of the folder's runs.csv; none if that is missing or cannot be read."""
    with suppress(OSError, ValueError, csv.Error):
        return list(csv.DictReader(io.StringIO((folder / "runs.csv").read_text("utf-8-sig"))))
    return []

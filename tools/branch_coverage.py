"""Prints each package's share of the branches and lines that the tests ran: `make coverage`."""

import json
import sys
import tempfile
from pathlib import Path

import coverage
import pandas as pd

_LEAST = 90  # percent of each package's branches


def main() -> int:
    """Print the table of the last measurement, and fail if a package is below the least."""
    measurement = coverage.Coverage()
    measurement.load()
    with tempfile.TemporaryDirectory() as folder:
        report = Path(folder) / "coverage.json"
        measurement.json_report(outfile=str(report))
        files = json.loads(report.read_bytes())["files"]
    counts = pd.DataFrame([file["summary"] for file in files.values()])
    counts.index = [_package_of(Path(name)) for name in files]
    totals = counts.groupby(level=0).sum(numeric_only=True)
    table = pd.DataFrame(
        {
            "branches": totals["num_branches"],
            "of them run, %": 100 * totals["covered_branches"] / totals["num_branches"],
            "statements": totals["num_statements"],
            "run, %": 100 * totals["covered_lines"] / totals["num_statements"],
        }
    )
    print(table.round(1).to_string())
    return int((table["of them run, %"] < _LEAST).any())


def _package_of(file: Path) -> str:
    """The name of the package of `lrp` that has this file, or `lrp` for its own modules."""
    return file.parts[1] if len(file.parts) > 2 else "lrp"


if __name__ == "__main__":
    sys.exit(main())

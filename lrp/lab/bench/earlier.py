"""An earlier commit of this project, to measure beside today's code."""

import io
import os
import subprocess
import tarfile
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from lrp.model.errors import InputError
from lrp.toolkit.locations import PACKAGE

RELEASE = "465f496"


@contextmanager
def checked_out(commit: str | None) -> Iterator[Path | None]:
    """Its folder; None if the last release is asked for and this is not a clone that has it."""
    command = ["git", "-C", str(PACKAGE.parent), "archive", "--end-of-options", commit or RELEASE]
    try:
        archive = subprocess.run(command, capture_output=True, check=True).stdout
    except (OSError, subprocess.CalledProcessError):
        if commit:
            raise InputError(f"--against {commit}: git finds no such commit of lrp") from None
        yield None
        return
    with tempfile.TemporaryDirectory() as place, tarfile.open(fileobj=io.BytesIO(archive)) as tar:
        tar.extraction_filter = getattr(tarfile, "data_filter", None)
        tar.extractall(place)
        yield Path(place)


def environment(code: Path | None = None) -> dict[str, str]:
    """In which `python -P` imports lrp from the folder `code`, and uses no shared store."""
    usual = {name: value for name, value in os.environ.items() if name != "MLFLOW_TRACKING_URI"}
    return usual | ({"PYTHONPATH": str(code)} if code else {})

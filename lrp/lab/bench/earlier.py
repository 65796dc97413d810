"""Checks out an earlier commit of this project, for `lrp bench --against` to measure."""

import io
import subprocess
import tarfile
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import product
from pathlib import Path

from lrp.formats.named.catalogue import names, read
from lrp.lab.bench.timing import probe
from lrp.locations import PACKAGE
from lrp.model.errors import InputError

LAST_RELEASE = "3cfc72f"


@contextmanager
def checked_out(commit: str | None) -> Iterator[Path | None]:
    """Give a temporary folder that holds the commit's files, or None if no commit is asked for."""
    if not commit:
        yield None
        return
    if not (PACKAGE.parent / ".git").exists():
        raise InputError("an earlier commit can be measured only in a git clone of lrp")
    command = ["git", "-C", str(PACKAGE.parent), "archive", "--end-of-options", commit]
    try:
        archive = subprocess.run(command, capture_output=True, check=True).stdout
    except (OSError, subprocess.CalledProcessError):
        raise InputError(f"--against {commit}: git finds no such commit of lrp") from None
    with tempfile.TemporaryDirectory() as place, tarfile.open(fileobj=io.BytesIO(archive)) as tar:
        tar.extraction_filter = getattr(tarfile, "data_filter", None)
        tar.extractall(place)
        yield Path(place)


def release(against: str | None = None) -> Iterator[str]:
    """Yield as CSV the costs of an earlier lns on smio-large, in n/10 s. It takes over an hour."""
    with checked_out(against or LAST_RELEASE) as earlier:
        yield "instance,seed,cost,cpu_seconds"
        for seed, name in product((3, 4), names()):
            if name.startswith("smio-large/"):
                instance = read(name)
                run = probe(earlier, instance, seed=seed, time_limit=len(instance.customers) / 10)
                yield f"{name.split('/')[1]},{seed},{run.cost:.2f},{run.cpu_seconds:.1f}"

"""Keeps compiled kernels on disk. A cache that is damaged or cannot be written only costs time.

numba's own cache watches the date of one file. This one goes by a hash of the kernel's module and
all that it imports, so a change in a callee compiles it again and a change in a comment does not.
"""

import inspect
import sys
import tempfile
import uuid
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import numba

from lrp.locations import cache_folder
from lrp.model.errors import warn
from lrp.toolkit.compiling.numba_internals import Store, Version
from lrp.toolkit.fingerprint import short_hash, source_digest


def store_for(function: Callable[..., Any]) -> Store:
    """The store from which a kernel's compiled code is loaded, and to which it is saved."""
    try:
        return _Files(_folder_for(Path(inspect.getfile(function))), function)
    except OSError as error:
        return _Nowhere(_cause_of(error))


@cache
def _folder_for(source: Path) -> Path:
    """Make the folder for the kernels of this file. Raises `OSError` if it cannot be written to."""
    folder = cache_folder() / "kernels" / source_digest(source)
    folder.mkdir(parents=True, exist_ok=True)
    tempfile.TemporaryFile(dir=folder).close()
    return folder


class _Files:
    """Keeps each compiled version of a kernel in one file, which is named after that version.

    numba numbers its files and lists them in an index, with no lock, so two processes can take the
    same number for different versions. Here they share nothing but the name of equal content, and
    a file is replaced in one step. That needs no lock, which a cluster's disks may not offer.
    """

    def __init__(self, folder: Path, function: Callable[..., Any]) -> None:
        self._folder = folder
        self._function = function

    def load(self, version: Version, revive: Callable[[bytes], Any]) -> Any:
        try:
            return revive(self._path_for(version).read_bytes())
        except MemoryError:
            raise
        except Exception:  # the file is absent, or damaged: unpickling can raise nearly anything
            return None

    def save(self, version: Version, pickled: Callable[[], bytes]) -> None:
        try:
            _replace(self._path_for(version), pickled())
        except Exception as error:  # a full disk, say, or code that cannot be pickled
            _warn_once(_cause_of(error))

    def _path_for(self, version: Version) -> Path:
        function = self._function
        distinctions = (
            function.__qualname__,
            [str(kind) for kind in version.argument_types],
            version.machine,
            numba.__version__,
            sys.implementation.cache_tag,
        )
        module = Path(inspect.getfile(function)).stem
        return self._folder / f"{module}.{function.__name__}.{short_hash(distinctions)}.nbc"


class _Nowhere:
    """Stands for the files if there is no folder for them."""

    def __init__(self, cause: str) -> None:
        self._cause = cause

    def load(self, version: Version, revive: Callable[[bytes], Any]) -> None:
        return None

    def save(self, version: Version, pickled: Callable[[], bytes]) -> None:
        _warn_once(self._cause)


def _replace(path: Path, content: bytes) -> None:
    """Write a file so that no other process can see a part of it."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_suffix(f".{uuid.uuid4().hex}.tmp")
    try:
        partial.write_bytes(content)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def _cause_of(error: Exception) -> str:
    return getattr(error, "strerror", None) or str(error)


@cache
def _warn_once(cause: str) -> None:
    warn(
        f"cannot keep the compiled search in {cache_folder()} ({cause}), so each run will compile "
        "it again; set LRP_CACHE_DIR to a folder that can be written to"
    )

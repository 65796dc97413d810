"""Keeps compiled kernels on disk. A cache that is damaged or cannot be written only costs time."""

import os
import tempfile
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
from numba.core.caching import FunctionCache, NullCache

from lrp.model.errors import warn
from lrp.toolkit.fingerprint import source_digest
from lrp.toolkit.locations import cache_folder


class _Forgiving(FunctionCache):
    def load_overload(self, *arguments: Any) -> Any:
        """None, which has the kernel compiled again, if its files cannot be read."""
        try:
            return super().load_overload(*arguments)
        except MemoryError:
            raise
        except Exception:  # unpickling a damaged file can raise nearly anything
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, *arguments: Any) -> None:
        try:
            super().save_overload(*arguments)
        except Exception as error:  # a full disk, or a damaged index that cannot be replaced
            _warn_once(getattr(error, "strerror", None) or "its files are damaged")


class _Absent(NullCache):
    def __init__(self, cause: str) -> None:
        self._cause = cause

    def save_overload(self, *_: Any) -> None:
        _warn_once(self._cause)


@cache
def _warn_once(cause: str) -> None:
    warn(
        f"cannot keep the compiled search in {cache_folder()} ({cause}), so each run will compile "
        "it again; set LRP_CACHE_DIR to a folder that can be written to"
    )


def cache_of(function: Callable[..., Any]) -> Any:
    """What numba asks for a kernel's compiled code, and gives that code to."""
    try:
        folder = _folder_for(Path(function.__code__.co_filename))
    except OSError as error:
        return _Absent(error.strerror or str(error))
    users, numba.config.CACHE_DIR = numba.config.CACHE_DIR, folder
    try:
        return _Forgiving(function)
    finally:
        numba.config.CACHE_DIR = users


@cache
def _folder_for(source: Path) -> str:
    """It is named after the source and all it imports: numba itself watches one file only."""
    folder = cache_folder() / "kernels" / source_digest(source)
    folder.mkdir(parents=True, exist_ok=True)
    tempfile.TemporaryFile(dir=folder).close()
    return os.fspath(folder)

"""Keeps compiled kernels on disk. A cache that is damaged or cannot be written only costs time.

numba's own cache watches the date of one file. This one goes by a hash of the kernel's module and
all that it imports, so a change in a callee compiles it again and a change in a comment does not.
"""

import os
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import numba
from numba.core.caching import CompileResultCacheImpl, FunctionCache, IndexDataCacheFile, NullCache

from lrp.locations import cache_folder
from lrp.model.errors import warn
from lrp.toolkit.fingerprint import short_hash, source_digest


class _HashLocator:
    """Tells numba a kernel's folder. Neither the file's date nor the kernel's line counts."""

    def __init__(self, folder: str) -> None:
        self._folder = folder

    @classmethod
    def from_function(cls, _: Any, source: str) -> "_HashLocator":
        return cls(_folder_for(Path(source)))

    def get_cache_path(self) -> str:
        return self._folder

    def ensure_cache_path(self) -> None:
        os.makedirs(self._folder, exist_ok=True)

    def get_source_stamp(self) -> int:
        return 0

    def get_disambiguator(self) -> str:
        return "0"


class _HashedFiles(CompileResultCacheImpl):
    _locator_classes = (_HashLocator,)


class _EntryFiles(IndexDataCacheFile):
    """Keeps each compiled version of a kernel in one file, which is named after its key.

    numba numbers these files and lists them in an index, with no lock, so two processes can take
    the same number for different versions. Here they share nothing but the name of equal content,
    and a file is replaced in one step. That needs no lock, which a cluster's disks may not offer.
    """

    def __init__(self, folder: str, kernel: str) -> None:
        super().__init__(folder, kernel, source_stamp=0)
        self._kernel = kernel

    def save(self, key: Any, data: Any) -> None:
        self._save_data(self._name_for(key), (key, data))

    def load(self, key: Any) -> Any:
        """Return None if the file holds another version than its name says."""
        stored_key, data = self._load_data(self._name_for(key))
        return data if stored_key == key else None

    def _name_for(self, key: Any) -> str:
        signature, machine = key
        names = [str(kind) for kind in signature]
        return f"{self._kernel}.{short_hash((names, machine, numba.__version__))}.nbc"


class _ForgivingCache(FunctionCache):
    _impl_class = _HashedFiles

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        self._cache_file = _EntryFiles(self.cache_path, self._impl.filename_base)

    def _index_key(self, signature: Any, codegen: Any) -> Any:
        """Leave out the bytecode, which a docstring changes. The folder stands for the code."""
        return signature, codegen.magic_tuple()

    def load_overload(self, *arguments: Any) -> Any:
        """Return None, which has the kernel compiled again, if its file is absent or damaged."""
        try:
            return super().load_overload(*arguments)
        except MemoryError:
            raise
        except Exception:  # unpickling a damaged file can raise nearly anything
            return None

    def save_overload(self, *arguments: Any) -> None:
        try:
            super().save_overload(*arguments)
        except Exception as error:  # a full disk, or a damaged file that cannot be replaced
            _warn_once(getattr(error, "strerror", None) or "its files are damaged")


class _UnwritableCache(NullCache):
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
    """The object from which numba loads a kernel's compiled code, and to which it saves it."""
    try:
        return _ForgivingCache(function)
    except OSError as error:
        return _UnwritableCache(error.strerror or str(error))


@cache
def _folder_for(source: Path) -> str:
    """Make the folder for the kernels of this file. Raises `OSError` if it cannot be written to."""
    folder = cache_folder() / "kernels" / source_digest(source)
    folder.mkdir(parents=True, exist_ok=True)
    tempfile.TemporaryFile(dir=folder).close()
    return os.fspath(folder)

"""Hashes of source code, so that neither compiled kernels nor stored runs outlive it."""

import hashlib
import re
import sys
from functools import cache
from importlib import metadata
from pathlib import Path

from lrp.toolkit.locations import PACKAGE

_SOLVERS = {"elkai", "highspy", "pyvrp"}
_FROM_IMPORT = re.compile(r"^\s*from ([\w.]+) import (\([^)]*\)|.*)", re.MULTILINE)
_PLAIN_IMPORT = re.compile(r"^\s*import ([\w., ]+)", re.MULTILINE)


def module_file(module: str, root: Path = PACKAGE.parent) -> Path | None:
    """The source of `module` below `root`, found without importing it."""
    base = root.joinpath(*module.split("."))
    return next((p for p in (base.with_suffix(".py"), base / "__init__.py") if p.is_file()), None)


@cache
def _imported(source: bytes) -> list[str]:
    text = source.decode(errors="replace")
    names = [part.split()[0] for line in _PLAIN_IMPORT.findall(text) for part in _parts(line)]
    for module, members in _FROM_IMPORT.findall(text):
        names += [module, *(f"{module}.{member}" for member in re.findall(r"\w+", members))]
    return names


@cache
def _imports(path: Path, source: bytes) -> list[Path]:
    """The modules of this package that a file imports and, for a user's file, those beside it."""
    names = _imported(source)
    found = [module_file(name) for name in names if name.startswith("lrp.")]
    if PACKAGE not in path.parents:
        found += [module_file(name, path.parent) for name in names if name[0] != "."]
    return [file for file in found if file]


def _parts(line: str) -> list[str]:
    return [part for part in line.split(",") if part.strip()]


def source_files(*paths: Path) -> dict[Path, bytes]:
    """These Python files and every file that they reach through imports."""
    sources: dict[Path, bytes] = {}
    waiting = list(paths)
    while waiting:
        if (path := waiting.pop()) not in sources:
            sources[path] = path.read_bytes().replace(b"\r\n", b"\n")
            waiting += _imports(path, sources[path])
    return sources


def source_digest(*paths: Path) -> str:
    digests = sorted(hashlib.sha256(source).hexdigest() for source in source_files(*paths).values())
    return short_hash(digests)


def library_versions(*paths: Path) -> list[tuple[str, str]]:
    """Of the solvers that our files reach, and of all that a user's files import but NumPy."""
    names = set()
    for path, source in source_files(*paths).items():
        modules = {name.split(".")[0] for name in _imported(source)}
        if PACKAGE in path.parents:
            names |= modules & _SOLVERS
        else:
            modules -= {"lrp", "numpy", *sys.stdlib_module_names}
            names |= {name for module in modules for name in _distributions().get(module, [])}
    return [(name, _version(name)) for name in sorted(names)]


_distributions = cache(metadata.packages_distributions)


def _version(name: str) -> str:
    try:
        return metadata.version(name)
    except metadata.PackageNotFoundError:
        return ""


def short_hash(value: object) -> str:
    return hashlib.sha256(repr(value).encode()).hexdigest()[:16]

"""Hashes of source code, so that neither compiled kernels nor stored runs outlive their code.

A hash is of the syntax tree without its docstrings. So comments, docstrings and layout may change
freely, and the hash is the same under every supported version of Python.
"""

import ast
import hashlib
import sys
from collections.abc import Iterator
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any, NamedTuple

from lrp.locations import PACKAGE

_SOLVERS = {"elkai", "highspy", "pyvrp"}  # the libraries whose version may change our results


class Code(NamedTuple):
    """What is known of a Python file without running it."""

    digest: str
    imports: tuple[str, ...]  # `from a import b` gives both a and a.b, since b may be a module


def short_hash(value: object) -> str:
    """Sixteen hexadecimal digits that stand for the value's `repr`."""
    return hashlib.sha256(repr(value).encode()).hexdigest()[:16]


@cache
def words_of(source: bytes) -> frozenset[str]:
    """The names, attributes and texts that occur in a Python file, outside its docstrings."""
    words = set()
    waiting = [_essence(_syntax_tree(source), [])]
    while waiting:
        part = waiting.pop()
        if isinstance(part, str):
            words.add(part)
        elif isinstance(part, list | tuple):
            waiting += part
    return frozenset(words)


def _syntax_tree(source: bytes) -> ast.Module | None:
    """None if the source is not valid Python. Running it will say why."""
    try:
        return ast.parse(source)
    except (SyntaxError, ValueError):
        return None


@cache
def code_of(source: bytes) -> Code:
    """The hash and the imports of a Python file with this content."""
    if (tree := _syntax_tree(source)) is None:
        return Code(short_hash(source), ())
    imports: list[str] = []
    return Code(short_hash(_essence(tree, imports)), tuple(imports))


def _essence(node: Any, imports: list[str]) -> Any:
    """The tree as nested lists, without what does not run. Its imports are added to `imports`.

    Empty fields are left out, since each version of Python adds some.
    """
    if isinstance(node, list):
        return [_essence(each, imports) for each in node if not _never_runs(each)]
    if isinstance(node, ast.Constant):
        return (node.value,)
    if not isinstance(node, ast.AST):
        return node
    if isinstance(node, ast.Import):
        imports += [alias.name for alias in node.names]
    elif isinstance(node, ast.ImportFrom) and not node.level:
        imports += [str(node.module), *(f"{node.module}.{alias.name}" for alias in node.names)]
    parts: list[Any] = [type(node).__name__]
    for name in node._fields:
        value = getattr(node, name, None)
        if name == "ctx" or not value:
            continue
        if isinstance(node, ast.JoinedStr):
            value = list(filter(_has_text, value))
        if essence := _essence(value, imports):
            parts += [name, essence]
    return parts


def _has_text(part: ast.AST) -> bool:
    """Some versions of Python put empty constants among the parts of an f-string."""
    return not isinstance(part, ast.Constant) or part.value != ""


def _never_runs(node: Any) -> bool:
    """Whether it is a docstring, or a block that only a type checker reads."""
    if isinstance(node, ast.If):
        return getattr(node.test, "id", "") == "TYPE_CHECKING" and not node.orelse
    return isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)


def module_file(module: str, root: Path = PACKAGE.parent) -> Path | None:
    """The source of `module` below `root`, found without importing it."""
    base = root.joinpath(*module.split("."))
    candidates = (base.with_suffix(".py"), base / "__init__.py")
    return next((path for path in candidates if path.is_file()), None)


@cache
def _imported_files(path: Path, code: Code) -> list[Path]:
    """The modules of this package that a file imports and, for a user's file, those beside it."""
    found = [module_file(name) for name in code.imports if name.startswith("lrp.")]
    if PACKAGE not in path.parents:
        found += [module_file(name, path.parent) for name in code.imports]
    return [file for file in found if file]


def source_files(*paths: Path) -> dict[Path, Code]:
    """These Python files and every file that they reach through imports."""
    codes: dict[Path, Code] = {}
    waiting = list(paths)
    while waiting:
        path = waiting.pop()
        if path not in codes:
            codes[path] = code_of(path.read_bytes())
            waiting += _imported_files(path, codes[path])
    return codes


def source_digest(*paths: Path) -> str:
    """A hash of these files and of all that they import."""
    return short_hash(sorted(code.digest for code in source_files(*paths).values()))


def library_versions(*paths: Path) -> list[tuple[str, str]]:
    """The versions of the solvers that our files reach, and of all that a user's files import."""
    names: set[str] = set()
    for path, code in source_files(*paths).items():
        names.update(_libraries(path, code))
    return [(name, _version(name)) for name in sorted(names)]


def _libraries(path: Path, code: Code) -> Iterator[str]:
    modules = {name.split(".")[0] for name in code.imports}
    if PACKAGE in path.parents:
        yield from modules & _SOLVERS
    else:
        for module in modules - {"lrp", "numpy", *sys.stdlib_module_names}:
            yield from _distributions().get(module, [])


_distributions = cache(metadata.packages_distributions)


def _version(name: str) -> str:
    try:
        return metadata.version(name)
    except metadata.PackageNotFoundError:
        return ""

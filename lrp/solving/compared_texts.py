"""Finds where a function of a route compares a value with a text, which could never be equal."""

import ast
from collections.abc import Iterator, Mapping

from lrp.model.errors import InputError


def refuse_compared_texts(sources: Mapping[str, bytes]) -> None:
    """Raise `InputError` if `price`, or a function that it calls, compares with a text."""
    functions = {
        node.name: (file, node)
        for file, source in sources.items()
        if file.endswith(".py")
        for node in ast.parse(source).body
        if isinstance(node, ast.FunctionDef)
    }
    reached = ["price"] if "price" in functions else []
    for name in reached:  # the list grows meanwhile
        file, function = functions[name]
        if lines := list(_lines_with_compared_texts(function)):
            raise InputError(
                f"{file}, line {lines[0]}: the texts of columns are numbers here, so none equals a "
                "text in the code; make the text a parameter, and compare with parameters.NAME"
            )
        named = {node.id for node in ast.walk(function) if isinstance(node, ast.Name)}
        reached += sorted(named.intersection(functions).difference(reached))


def _lines_with_compared_texts(function: ast.FunctionDef) -> Iterator[int]:
    for comparison in ast.walk(function):
        if isinstance(comparison, ast.Compare):
            for node in ast.walk(comparison):
                if isinstance(node, ast.Constant) and isinstance(node.value, str):
                    yield node.lineno

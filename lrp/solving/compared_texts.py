"""Finds where a function of a route compares a value with a text, which could never be equal."""

import ast
from collections.abc import Iterator, Mapping, Set

from lrp.model.errors import InputError


def refuse_compared_texts(sources: Mapping[str, bytes]) -> None:
    """Raise `InputError` if `price`, or a function that it calls, compares with a text."""
    modules = {file: ast.parse(source) for file, source in sources.items() if file.endswith(".py")}
    functions = {
        node.name: (file, node)
        for file, module in modules.items()
        for node in module.body
        if isinstance(node, ast.FunctionDef)
    }
    reached = ["price"] if "price" in functions else []
    for name in reached:  # the list grows meanwhile
        file, function = functions[name]
        if lines := list(_lines_with_compared_texts(function, _named_texts(modules[file]))):
            raise InputError(
                f"{file}, line {lines[0]}: the texts of columns are numbers here, so none equals a "
                "text in the code; make the text a parameter, and compare with parameters.NAME"
            )
        named = {node.id for node in ast.walk(function) if isinstance(node, ast.Name)}
        reached += sorted(named.intersection(functions).difference(reached))


def _named_texts(module: ast.Module) -> set[str]:
    """The names that the module gives to texts, as in `CENTRE = "centre"`."""
    names: set[str] = set()
    for node in module.body:
        if isinstance(node, ast.Assign) and _is_text(node.value, names):
            names.update(target.id for target in node.targets if isinstance(target, ast.Name))
    return names


def _lines_with_compared_texts(function: ast.FunctionDef, named_texts: Set[str]) -> Iterator[int]:
    """Yield the line of each comparison between a text and something else."""
    nodes = list(ast.walk(function))
    local = {node.arg for node in nodes if isinstance(node, ast.arg)}
    local |= {n.id for n in nodes if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store)}
    for node in nodes:
        if isinstance(node, ast.Compare):
            sides = [_is_text(side, named_texts - local) for side in (node.left, *node.comparators)]
            if any(sides) and not all(sides):
                yield node.lineno


def _is_text(node: ast.expr, named_texts: Set[str]) -> bool:
    """Whether it is a text, the name of one, or a collection that holds one."""
    if isinstance(node, ast.Tuple | ast.List | ast.Set):
        return any(_is_text(each, named_texts) for each in node.elts)
    if isinstance(node, ast.Name):
        return node.id in named_texts
    return isinstance(node, ast.Constant) and isinstance(node.value, str)

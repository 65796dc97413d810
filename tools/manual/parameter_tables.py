"""Each method's parameters, from the comments in its `Parameters` class and from conf/params."""

import inspect
import re
from collections.abc import Iterator
from functools import cache
from typing import Any

from lrp.formats.yaml_file import read_yaml
from lrp.locations import DATA
from lrp.solving.parameter_sets import REPAIRED, bundled
from lrp.solving.registry import Algorithm, find

# A field's comment stands behind it or, if it is long, above it.
_FIELD = re.compile(r"^(?:    # (.*)\n)?    (\w+): [^#\n]*(?:# (.*))?$", re.MULTILINE)


def comments(kind: type) -> dict[str, str]:
    """The comment of each field of a dataclass and of its bases, by the field's name."""
    found = {}
    for base in reversed(kind.__mro__[:-1]):  # the last is `object`
        for above, name, behind in _FIELD.findall(inspect.getsource(base)):
            found[name] = above or behind
    return found


def _shown(value: Any) -> str:
    if isinstance(value, dict):
        return ", ".join(f"`{name}`" for name in value)
    return f"{value:.7g}" if isinstance(value, float) else str(value).lower()


def _marked(algorithm: Algorithm, problem: str, name: str) -> str:
    """The default value on this problem, and whose it is."""
    value = getattr(algorithm.parameters(problem, {}), name)
    if not algorithm.paper or algorithm.paper["default"] not in stated_parameters():
        return _shown(value)
    stated = stated_parameters()[algorithm.paper[problem]]
    given = name in stated["all"] or name in stated.get(algorithm.name, ())
    return f"{_shown(value)} ({'paper' if given else 'ours'})"


@cache
def stated_parameters() -> dict[str, dict[str, list[str]]]:
    """The names of the parameters whose values a paper gives, by parameter set and by method."""
    return read_yaml(DATA / "stated-parameters.yaml")


def _default(algorithm: Algorithm, name: str) -> str:
    """A parameter's usual default, and that on each problem on which it differs."""
    usual = _marked(algorithm, "default", name)
    parts = [usual]
    for problem in algorithm.paper:
        there = _marked(algorithm, problem, name)
        if there != usual:
            parts.append(f"{problem.upper()} {there}")
    return "; ".join(parts)


def _rows(algorithm: Algorithm) -> Iterator[dict[str, str]]:
    meanings = comments(algorithm.module.Parameters)
    repairs = algorithm.additions(algorithm.repairs)
    for name in algorithm.parameter_names:
        symbol, _, meaning = meanings[name].rpartition(": ")
        yield {
            "Parameter": f"`{name}`",
            "Meaning": meaning[:1].upper() + meaning[1:],
            "Default": _default(algorithm, name),
            f"`{REPAIRED}`": _shown(repairs[name]) if name in repairs else "",
            "Symbol": symbol,
        }


def _table(algorithm: Algorithm) -> str:
    """Its cells are Markdown already. A column that would be empty is left out."""
    rows = list(_rows(algorithm))
    titles = [title for title in rows[0] if any(row[title] for row in rows)]
    lines = [titles, ["---"] * len(titles)]
    for row in rows:
        lines.append([row[title] for title in titles])
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def parameter_tables() -> str:
    """A heading and a table for each bundled algorithm that has parameters."""
    parts = []
    for algorithm in map(find, bundled("algorithm")):
        if algorithm.parameter_names:
            parts += [f"### `{algorithm.name}`", _table(algorithm)]
    return "\n\n".join(parts)

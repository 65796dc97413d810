"""Each method's parameters, from the comments in its `Parameters` class and from conf/params."""

import inspect
import re
from collections.abc import Iterator
from functools import cache
from typing import Any

from lrp.formats.yaml_file import read_yaml
from lrp.locations import DATA
from lrp.solving.registry import REPAIRED, Algorithm, bundled, find

# A field's comment stands behind it or, if it is long, above it.
_FIELD = re.compile(r"^(?:    # (.*)\n)?    (\w+): [^#\n]*(?:# (.*))?$", re.MULTILINE)


def comments(kind: type) -> dict[str, str]:
    sources = (inspect.getsource(base) for base in reversed(kind.__mro__[:-1]))
    return {
        name: above or behind for text in sources for above, name, behind in _FIELD.findall(text)
    }


def _shown(value: Any) -> str:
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
    """For each parameter set, the names whose values its paper gives."""
    return read_yaml(DATA / "stated-parameters.yaml")


def _rows(algorithm: Algorithm) -> Iterator[list[str]]:
    meanings, added = comments(algorithm.module.Parameters), algorithm.additions(algorithm.repairs)
    for name in algorithm.parameter_names:
        symbol, _, meaning = meanings[name].rpartition(": ")
        usual = _marked(algorithm, "default", name)
        default = usual + "".join(
            f"; {problem.upper()} {there}"
            for problem in algorithm.paper
            if (there := _marked(algorithm, problem, name)) != usual
        )
        repaired = _shown(added[name]) if name in added else ""
        yield [f"`{name}`", meaning[:1].upper() + meaning[1:], default, repaired, symbol]


def parameter_tables() -> str:
    parts = []
    for algorithm in map(find, bundled("algorithm")):
        if algorithm.parameter_names:
            head = ["Parameter", "Meaning", "Default", f"`{REPAIRED}`", "Symbol"]
            columns = [c for c in zip(head, *_rows(algorithm)) if any(c[1:])]
            rows = zip(*([title, "---", *cells] for title, *cells in columns))
            parts += [f"### `{algorithm.name}`", "\n".join(f"| {' | '.join(r)} |" for r in rows)]
    return "\n\n".join(parts)

"""Each method's parameters, from the comments in its `Parameters` class and from conf/params."""

import inspect
import re
from collections.abc import Iterator
from typing import Any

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


def _rows(algorithm: Algorithm) -> Iterator[list[str]]:
    meanings, usual = comments(algorithm.module.Parameters), algorithm.parameters("default", {})
    others = {p: algorithm.parameters(p, {}) for p in algorithm.paper if p != "default"}
    added = algorithm.additions(algorithm.repairs)
    for name, value in vars(usual).items():
        symbol, _, meaning = meanings[name].rpartition(": ")
        default = _shown(value) + "".join(
            f"; {problem.upper()} {_shown(getattr(there, name))}"
            for problem, there in others.items()
            if getattr(there, name) != value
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

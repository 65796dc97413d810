"""The speed of the blocks, in a round as a method of your own would make it."""

import time
from collections.abc import Callable, Iterator

from lrp import blocks as parts
from lrp.lab.data.generator import generate
from lrp.toolkit.context import Context

_CUSTOMERS = 200
_DEPOTS = 10
_ROUNDS = 3000


def blocks() -> Iterator[str]:
    """Time a round of string removal, insertion, descent and going back, in both ways of that."""
    instance = generate("clrp", _CUSTOMERS, _DEPOTS, seed=1)
    context = Context(instance)
    start = parts.greedy(instance, context, parts.likely_depots(instance, context)[0])
    work = parts.WorkingSolution(instance, start, context)
    parts.descend(work)

    def change() -> None:
        if work.insert(parts.remove_strings(work)):
            parts.descend(work)

    def with_undo() -> None:
        work.mark()
        change()
        work.undo()

    def with_load() -> None:
        current = work.solution()
        change()
        work.load(current)

    yield f"Milliseconds for a round on {_CUSTOMERS} customers"
    yield f"with mark and undo      {_milliseconds(with_undo):.2f}"
    yield f"with solution and load  {_milliseconds(with_load):.2f}"


def _milliseconds(one_round: Callable[[], None]) -> float:
    one_round()  # which may compile
    began = time.process_time()
    for _ in range(_ROUNDS):
        one_round()
    return 1000 * (time.process_time() - began) / _ROUNDS

"""Several windows of one customer, as the spans in which service may begin, or as their gaps."""

import math
from collections.abc import Iterable
from itertools import pairwise

Span = tuple[float, float]
Spans = tuple[Span, ...]


def joined(spans: Iterable[Span]) -> Spans:
    """The spans in the order of time, with those that overlap or touch made one."""
    result: list[Span] = []
    for start, end in sorted(spans):
        if result and start <= result[-1][1]:
            result[-1] = result[-1][0], max(result[-1][1], end)
        else:
            result.append((start, end))
    return tuple(result)


def within(spans: Iterable[Span], start: float, end: float) -> Spans:
    """What lies of these spans from `start` to `end`."""
    cut = ((max(first, start), min(last, end)) for first, last in spans)
    return tuple((first, last) for first, last in cut if first <= last)


def gaps_of(windows: Spans) -> frozenset[Span]:
    """The spans between windows that are `joined`. The ends of a gap belong to the windows."""
    return frozenset((end, start) for (_, end), (start, _) in pairwise(windows))


def around_gaps(gaps: Iterable[Span], start: float, end: float) -> Spans:
    """The windows that these gaps leave from `start` to `end`. The gaps may overlap."""
    windows = []
    opens = -math.inf
    for gap_start, gap_end in sorted(gaps):
        windows.append((opens, gap_start))
        opens = max(opens, gap_end)
    return within([*windows, (opens, math.inf)], start, end)

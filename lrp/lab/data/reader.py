"""Reads an instance as an experiment asks: under a variant of the problem, or assumptions."""

from collections.abc import Mapping, Sequence
from functools import cache

from lrp.formats.tables.options import Options
from lrp.lab.data.assumptions import assuming
from lrp.lab.data.catalogue import read_days
from lrp.model.instance import Instance
from lrp.model.screening import screen
from lrp.solving.variant import ProblemVariant, read_variant


class Reader:
    """Reads each variant's file once. The arguments of `read` are those of a plan's `reading`."""

    def __init__(self) -> None:
        self._variant = cache(read_variant)

    def read(
        self,
        source: str,
        *,
        rounding: str | None = None,
        encoding: str | None = None,
        ignore: Sequence[str] = (),
        columns: Mapping[str, str] | Sequence[str] = (),
        days_per_year: float | None = None,
        assume: Sequence[str] = (),
        problem: str | None = None,
    ) -> tuple[Instance, ProblemVariant | None]:
        variant = self._variant(problem) if problem else None
        options = Options(
            ignore, columns, days_per_year, further=variant.defaults if variant else {}
        )
        screen(instance := read_days(source, options, rounding, encoding).base)
        return assuming(instance, assume), variant and variant.on(instance, options.further.values)

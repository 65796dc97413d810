"""Reads an instance as an experiment asks: under a variant of the problem, or assumptions."""

from collections.abc import Sequence
from functools import cache
from typing import Any

from lrp.formats.named.catalogue import read_with
from lrp.formats.tables.options import Options
from lrp.formats.text import located
from lrp.formats.yaml_file import parse_yaml
from lrp.lab.data.assumptions import assuming
from lrp.model.instance import Instance
from lrp.model.screening import screen
from lrp.solving.variant import ProblemVariant
from lrp.solving.variant_file import read_variant


class Reader:
    """Reads the instances of an experiment, and the file of each variant only once.

    A stored plan keeps the arguments of `read`, as each cell's `reading`.
    """

    def __init__(self) -> None:
        self._variant = cache(read_variant)

    def read(
        self,
        source: str,
        *,
        assume: Sequence[str] = (),
        problem: str | None = None,
        problem_parameters: str | None = None,
        **flags: Any,
    ) -> tuple[Instance, ProblemVariant | None]:
        """Read the instance, and the variant whose file is `problem`. `flags` are `lrp.read`'s.

        `problem_parameters` has an experiment's values for that variant. It is YAML text, which a
        stored plan keeps exactly, where JSON would turn the numbers among its keys into text.
        """
        variant = self._with_parameters(problem, problem_parameters) if problem else None
        options = Options(**flags, further=variant.defaults if variant else {})
        period, further = read_with(source, options)
        instance = variant.adapted(period.base) if variant else period.base
        screen(instance)
        assumed = assuming(instance, assume)
        return assumed, variant.on(instance, further) if variant else None

    def _with_parameters(self, problem: str, text: str | None) -> ProblemVariant:
        variant = self._variant(problem)
        with located(problem):
            if text:
                return variant.with_parameters(parse_yaml(text, "problem.parameters"))
            if "${" in repr(variant.parameters):
                # Hydra is slow to load, and lrp solve seldom needs it.
                from lrp.lab.data.variant_parameters import resolved

                return variant.with_parameters(resolved(variant.parameters))
        return variant

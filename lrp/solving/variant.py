"""A user's own variant of the problem: further columns, and functions that price a plan.

`price` is for one route, and `lns` searches by it. `evaluate` is for a whole solution.
"""

import csv
import inspect
import math
import types
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from numbers import Real
from pathlib import Path
from typing import Any

import numpy as np

from lrp.formats.numerals import parse_number
from lrp.formats.tables.columns.vocabulary import PART_OF
from lrp.formats.text import located, read_text
from lrp.model.constraints.constraint import Violation
from lrp.model.errors import InputError, unknown
from lrp.model.instance import Instance, check_matrix_size
from lrp.model.solution import Solution
from lrp.model.trips import DrivenRoute
from lrp.model.verify import Verdict, verify
from lrp.solving.own_code import OwnCode
from lrp.solving.registry import Algorithm
from lrp.solving.route_tables import Columns, tables_of
from lrp.toolkit.fingerprint import short_hash, words_of
from lrp.toolkit.route_function import LEAST_EXCESS, RouteFunction, RouteView, quoted

VIOLATION = "variant"  # the kind of the violations that a variant's function lists


@dataclass(frozen=True)
class VariantVerdict(Verdict):
    """A verdict whose cost is that of a variant. `costs` still has the usual kinds."""

    variant_cost: float = math.inf

    @property
    def cost(self) -> float:
        return self.variant_cost if self.feasible else math.inf


@dataclass(frozen=True, eq=False)
class ProblemVariant:
    """All that is needed to price a solution, also on a machine that lacks the user's files."""

    name: str
    code: OwnCode
    defaults: Mapping[str, Mapping[str, Any]]  # of each further column; None if it must be given
    parameters: Mapping[str, Any]
    columns: Columns = field(default_factory=dict)  # of one instance; see `on`
    best_known: str = ""  # the name of its file of such costs, if it has one

    def adapted(self, instance: Instance) -> Instance:
        """The instance as the variant's function `adapt_instance` changes it, if it has one."""
        if not self.defines("adapt_instance"):
            return instance
        try:
            changed = self.code.module.adapt_instance(instance)
        except Exception as error:
            cause = self.code.failure(error)
            raise InputError(
                f"{instance.name}: {self.name}: adapt_instance failed: {cause}"
            ) from None
        if not isinstance(changed, Instance):
            raise InputError(
                f"{self.name}: adapt_instance returned {type(changed).__name__}, no Instance"
            )
        return changed

    def best_known_costs(self) -> dict[str, float]:
        """The costs in its file, by SET/INSTANCE."""
        if not self.best_known:
            return {}
        path = Path(self.code.folder, self.best_known)
        with located(path):
            rows = csv.DictReader(read_text(path).splitlines())
            if not {"set", "instance", "cost"} <= set(rows.fieldnames or ()):
                raise InputError("it needs the columns set, instance and cost")
            return {
                f"{row['set']}/{row['instance']}": parse_number(
                    row["cost"] or "", ".", f"the cost of {row['instance']}"
                )
                for row in rows
            }

    def checked_columns(self, given: Any) -> Columns:
        """A caller's columns as lists. A table may be a mapping or a DataFrame."""
        try:
            columns = {
                table: {name: _listed(values) for name, values in own.items()}
                for table, own in given.items()
            }
        except (AttributeError, TypeError):
            raise InputError("write columns as in {'customers': {'priority': [1, 3]}}") from None
        for table, own in columns.items():
            if table not in PART_OF:
                raise unknown("table", table, PART_OF)
            known = self.defaults.get(table, {})
            if strangers := sorted(own.keys() - known.keys()):
                raise unknown(f"column of the {table} of {self.name}", strangers[0], known)
        return columns

    def on(self, instance: Instance, found: Columns) -> "ProblemVariant":
        """The variant with this instance's columns: those `found`, or else the defaults."""
        if self.has_price:
            subject = f"the variant {self.name}, whose function price is given all distances"
            check_matrix_size(len(instance.places), subject)
        columns: dict[str, dict[str, tuple[Any, ...]]] = {table: {} for table in PART_OF}
        for table, defaults in self.defaults.items():
            count = len(getattr(instance, PART_OF[table]))
            for name, default in defaults.items():
                given = found.get(table, {}).get(name, [None] * count)
                if len(given) != count:
                    raise InputError(
                        f"the column '{name}' has {len(given)} values for {count} {table}"
                    )
                values = tuple(default if _is_blank(value) else value for value in given)
                columns[table][name] = values
                if None in values:
                    row = instance.label(PART_OF[table], values.index(None))
                    raise InputError(
                        f"{instance.name}: {self.name} needs the column '{name}' of the {table}, "
                        f"but {row} has no value"
                    )
        return replace(self, columns=columns)

    def with_parameters(self, given: Mapping[str, Any]) -> "ProblemVariant":
        """Return the variant with these values over its own. Its file or code must name each."""
        for name in given:
            if name not in self.parameters and not self._names(name):
                raise unknown(f"parameter of {self.name}", name, self.parameters)
        return replace(self, parameters={**self.parameters, **given})

    def digest(self) -> str:
        """A hash of the code, the parameters and the columns."""
        code = self.code
        if self.best_known and not self._names(self.best_known):
            sources = {name: data for name, data in code.sources.items() if name != self.best_known}
            code = replace(code, sources=sources)
        return short_hash((code.digest(), self.parameters, self.columns))

    def _names(self, word: str) -> bool:
        """Whether the variant's Python files have this name or text."""
        sources = self.code.sources
        return any(word in words_of(sources[name]) for name in sources if name.endswith(".py"))

    def defines(self, function: str) -> bool:
        """Whether the variant's code has a function of this name."""
        return callable(getattr(self.code.module, function, None))

    @property
    def has_price(self) -> bool:
        """Whether it has a function of a route. Beside `evaluate`, `price` may be just a helper."""
        if not (self.defines("price") and self.defines("evaluate")):
            return self.defines("price")
        return list(inspect.signature(self.code.module.price).parameters)[:2] == ["route", "data"]

    def route_function(self, instance: Instance) -> RouteFunction | None:
        """Its function of a route, with the data of this instance; None if it has none."""
        return _route_function(self, instance)

    def verify(self, instance: Instance, solution: Solution) -> Verdict:
        """The verifier's verdict and, if that is feasible, the variant's cost and violations."""
        verdict = verify(instance, solution)
        if verdict.feasible and (function := self.route_function(instance)):
            verdict = _priced_by(function, instance, verdict)
        if verdict.feasible and self.defines("evaluate"):
            verdict = self._evaluated(instance, verdict)
        return verdict

    def _evaluated(self, instance: Instance, verdict: Verdict) -> Verdict:
        parameters = types.SimpleNamespace(**self.parameters)
        try:
            answer = self.code.module.evaluate(instance, verdict, self.columns, parameters)
        except Exception as error:
            raise InputError(f"{self.name}: evaluate failed: {self.code.failure(error)}") from None
        if not _is_well_formed(answer):
            raise InputError(
                f"{self.name}: evaluate returned {quoted(answer)}; it must return a "
                "finite cost and a list of violations, as in `return cost, []`"
            )
        cost, broken = answer
        violations = tuple(Violation(VIOLATION, 1, str(message)) for message in broken)
        priced = math.inf if broken else float(cost)
        return replace(VariantVerdict(**vars(verdict)), violations=violations, variant_cost=priced)


def _is_blank(value: Any) -> bool:
    """Whether a cell is empty. In a DataFrame, such a cell is NaN."""
    return value is None or (isinstance(value, float) and math.isnan(value))


def _listed(column: Any) -> list[Any]:
    if isinstance(column, str | Mapping):
        raise TypeError("a list of it would hold its letters or its keys, not values")
    return list(column)


# A search has one solution after another verified. The variant itself cannot keep the function,
# since it is pickled for other processes.
@lru_cache(maxsize=1)
def _route_function(variant: ProblemVariant, instance: Instance) -> RouteFunction | None:
    if not variant.has_price:
        return None
    data, parameters = tables_of(instance, variant.columns, variant.parameters)
    withheld = variant.parameters.keys() - set(parameters._fields)
    for table, columns in variant.columns.items():
        withheld |= columns.keys() - set(getattr(data, table)._fields)
    return RouteFunction(
        price=variant.code.module.price,
        data=data,
        parameters=parameters,
        withheld=frozenset(withheld),
        places=np.arange(len(instance.places)),
        variant=variant.name,
        folder=Path(variant.code.folder),
        digest=variant.code.digest,
        failure=variant.code.failure,
    )


def _priced_by(function: RouteFunction, instance: Instance, verdict: Verdict) -> Verdict:
    """The verdict with each route at the function's cost. Rents and skip costs stay."""
    costs = [verdict.opening_cost, verdict.skip_cost]
    violations = []
    for driven in verdict.trips:
        cost, excess = function(view_of(instance, driven))
        costs.append(cost)
        if excess > LEAST_EXCESS:
            message = f"{driven.name} breaks the rules of {function.variant} by {excess:.6g}"
            violations.append(Violation(VIOLATION, excess, message, route=driven.number))
    own = VariantVerdict(**vars(verdict))
    return replace(own, violations=tuple(violations), variant_cost=math.fsum(costs))


def view_of(instance: Instance, driven: DrivenRoute) -> RouteView:
    """The route as a variant's function sees it."""
    route = driven.route
    stops = driven.places[1:-1] if driven.vehicle.return_to_depot else driven.places[1:]
    return RouteView(
        depot=route.depot,
        vehicle=route.vehicle_type,
        stops=np.array(stops),
        load=driven.load,
        length=driven.distance,
        usual_cost=driven.cost + instance.depots[route.depot].handling_cost * driven.load,
    )


def is_blind(algorithm: Algorithm, variant: ProblemVariant) -> bool:
    """Whether a bundled algorithm searches without some of the variant's costs and rules."""
    if algorithm.is_users_code:
        return False
    return variant.defines("evaluate") or not getattr(
        algorithm.module, "TAKES_ROUTE_FUNCTION", False
    )


def _is_well_formed(answer: Any) -> bool:
    """Whether `evaluate` gave a cost and a list of violations. With some, any cost will do."""
    if not isinstance(answer, tuple) or len(answer) != 2:
        return False
    cost, broken = answer
    if not isinstance(broken, list | tuple):
        return False
    return bool(broken) or (isinstance(cost, Real) and math.isfinite(cost))


def verify_under(variant: ProblemVariant | None, instance: Instance, solution: Solution) -> Verdict:
    """The verdict under the variant or, if there is none, under the usual costs and rules."""
    return variant.verify(instance, solution) if variant else verify(instance, solution)


def digest_under(variant: ProblemVariant | None, instance: Instance) -> str:
    """A hash of all that decides what a solution costs."""
    return short_hash((instance.digest, variant.digest())) if variant else instance.digest

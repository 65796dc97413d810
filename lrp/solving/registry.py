"""Finds an algorithm from its YAML file, and gives it its parameters."""

import importlib
import re
import shlex
import types
from collections.abc import Mapping
from dataclasses import MISSING, dataclass, field, fields, replace
from pathlib import Path
from typing import Any

from lrp.formats.text import located
from lrp.formats.yaml_file import read_yaml
from lrp.locations import CONF
from lrp.model.errors import InputError, unknown
from lrp.model.instance import (
    CLASSIC_FEATURES,
    FEATURES,
    WIDER_PROBLEM,
    Instance,
    check_matrix_size,
)
from lrp.solving.own_code import OwnCode, own_code
from lrp.solving.parameter_sets import (
    REPAIRED,
    bundled,
    locate,
    overlaid_with_profiles,
    parameter_set,
    unstated_values,
)
from lrp.toolkit.fingerprint import module_file, short_hash, words_of
from lrp.toolkit.parameters import conform

_KEYS = ("name", "extends", "target", "command", "files", "paper", "supports", "parameters")
_SOLVER_CALLS = ("solve", "lower_bound", "execute", "blocks")
_WITHOUT_MATRIX = "lrp.lns.solver"  # the one bundled search that needs no matrix of all distances


@dataclass(frozen=True)
class Algorithm:
    """All that is needed to run a method, also on a machine that lacks the user's files."""

    name: str
    target: str  # a module of this package, or the name of a file of `own`
    paper: Mapping[str, str] = field(default_factory=dict)  # the parameter set for each problem
    defaults: Mapping[str, Any] = field(default_factory=dict)
    supports: tuple[str, ...] | None = None
    command: tuple[str, ...] = ()
    own: OwnCode = field(default_factory=OwnCode)
    base: "Algorithm | None" = None  # the bundled method whose parameters it inherits

    @property
    def module(self) -> Any:
        """The module that has the method's `search`, imported on first use."""
        if not self.own.target:
            return importlib.import_module(self.target)
        self.own.function("search", "search(instance, parameters, context)")
        return self.own.module

    @property
    def is_users_code(self) -> bool:
        """Whether the method runs files or a command of the user's."""
        return bool(self.own.sources or self.command)

    @property
    def needs_matrix(self) -> bool:
        """Whether it is known to hold all distances. A user's search shows that when it asks."""
        return not (self.own.target or self.command or self.target == _WITHOUT_MATRIX)

    @property
    def sections(self) -> list[str]:
        """The sections of a parameter set that hold for it. The later one wins."""
        return [self.base.name, self.name] if self.base else [self.name]

    def code_digest(self) -> str:
        """A hash of all code, libraries and bundled parameters that could change a result.

        A user's method that calls a solver or a block may call any, so its hash covers them all.
        """
        modules = ["lrp.solving.execution"]
        if not self.own.target:
            modules.append(self.target)
        settings = []
        if self.mentions(*_SOLVER_CALLS):
            modules += ["lrp.solving.bounds", *(find(name).target for name in bundled("algorithm"))]
            if self.mentions("blocks"):
                modules.append("lrp.blocks")
            files = [CONF / "common.yaml"]
            files += [*CONF.glob("algorithm/*.yaml"), *CONF.glob("params/*.yaml")]
            settings = [(path.stem, read_yaml(path)) for path in sorted(files)]
        code = self.own.digest(*filter(None, map(module_file, modules)))
        return short_hash((code, self.command, settings))

    def mentions(self, *names: str) -> bool:
        """Whether the user's files or command have one of these names, as a word or a module."""
        words = {Path(word).name for word in self.command}
        for name, data in self.own.sources.items():
            words |= words_of(data) if name.endswith(".py") else set(re.findall(r"\w+", repr(data)))
        return not {word.removeprefix("lrp.") for word in words}.isdisjoint(names)

    def unpacked(self, spare: Path) -> "Algorithm":
        """The same, with its files written below `spare` if this machine lacks them."""
        return replace(self, own=self.own.unpacked(spare))

    @property
    def parameter_names(self) -> list[str]:
        """The names of the method's parameters, with the inherited ones first."""
        kind = getattr(self.module, "Parameters", None)
        own = [part.name for part in fields(kind)] if kind else list(self.defaults)
        return list(dict.fromkeys([*self.base.parameter_names, *own])) if self.base else own

    def overlaid(self, *layers: Mapping[str, Any]) -> dict[str, Any]:
        """The values of all layers of this method's parameters, where a later layer wins."""
        if "lns" in self.sections:
            return overlaid_with_profiles(layers)
        return {name: value for layer in layers for name, value in layer.items()}

    def parameters(self, problem: str, chosen: Mapping[str, Any]) -> Any:
        """The paper's values for this problem, with the `chosen` ones over them."""
        if self.base:
            return self._inherited(self.base, problem, self.overlaid(self.defaults, chosen))
        keys = (problem, WIDER_PROBLEM.get(problem, problem), "default")
        paper = next((self.paper[key] for key in keys if key in self.paper), None)
        printed = parameter_set(paper)[self.name] if paper else {}
        values = self.overlaid(self._unstated(), self.defaults, printed, chosen)
        self._refuse_unknown(values)
        kind = getattr(self.module, "Parameters", None)
        if kind is None:
            return types.SimpleNamespace(**values)
        with located(self.name):
            for part in fields(kind):
                if part.name not in values and part.default is part.default_factory is MISSING:
                    raise InputError(f"the parameter {part.name} has no value")
            try:
                parameters = kind(**values)
                conform(parameters)
            except ValueError as error:
                raise InputError(str(error)) from None
        return parameters

    def _inherited(self, base: "Algorithm", problem: str, values: Mapping[str, Any]) -> Any:
        """The parameters of the `base`, as it checks them, together with this method's own."""
        if self.target == base.target:
            return base.parameters(problem, values)
        self._refuse_unknown(values)
        for_base = _only(values, base.parameter_names)
        inherited = vars(base.parameters(problem, for_base))
        own_names = [name for name in self.defaults if name not in base.parameter_names]
        alone = replace(self, base=None, defaults=_only(self.defaults, own_names))
        own = alone.parameters(problem, _only({**values, **inherited}, alone.parameter_names))
        return types.SimpleNamespace(**inherited | vars(own))

    def _refuse_unknown(self, values: Mapping[str, Any]) -> None:
        for name in values:
            if name not in self.parameter_names:
                raise unknown(f"parameter of {self.name}", name, self.parameter_names)

    @property
    def repairs(self) -> Mapping[str, Any]:
        """The method's values in the set of the ingredients that the papers lack."""
        return parameter_set(REPAIRED).get(self.sections[0], {})

    def additions(self, values: Mapping[str, Any]) -> dict[str, Any]:
        """Return those of `values` that switch on an ingredient which the method's paper lacks."""
        names = [name for name in self.repairs if name in values]
        if not names:
            return {}
        printed = vars((self.base or self).parameters("default", {}))
        return {name: values[name] for name in names if values[name] != printed[name]}

    def _unstated(self) -> dict[str, Any]:
        """The settings that no paper gives, for the methods that use them."""
        shared = unstated_values() if self.paper else {}
        return _only(shared, self.parameter_names)

    def check(self, instance: Instance) -> None:
        """Refuse by name what the method would otherwise ignore, and a size that it cannot hold."""
        if self.needs_matrix:
            check_matrix_size(len(instance.places), f"{self.name}, which holds all distances")
        supported = self.supports
        if supported is None:
            supported = getattr(self.module, "SUPPORTS", CLASSIC_FEATURES)
        reason = None
        if refused := [name for name in FEATURES if name in instance.features - set(supported)]:
            reason = " or ".join(refused)
        elif hasattr(self.module, "refusal"):
            reason = self.module.refusal(instance)
        if reason:
            raise InputError(f"{self.name} cannot handle {reason}; lns handles the whole model")


def _only(values: Mapping[str, Any], names: list[str]) -> dict[str, Any]:
    return {name: value for name, value in values.items() if name in names}


def describe_additions(added: Mapping[str, Any]) -> str:
    """The words that label a result which used these `Algorithm.additions`."""
    values = ", ".join(f"{name}={str(value).lower()}" for name, value in added.items())
    return f"with ingredients that its paper lacks ({values})"


def find(name: str) -> Algorithm:
    """The algorithm with a bundled name, or with a YAML file at this path."""
    path = locate("algorithm", "algorithm", name)
    content = read_yaml(path)
    with located(path):
        _check_keys(content)
        base = _base_of(content, path)
        if base and not content.keys() & {"target", "command"}:
            content["target"] = base.target
        if ("target" in content) == ("command" in content):
            raise InputError("give either 'target', a Python file, or 'command'")
        for feature in content.get("supports", []):
            if feature not in FEATURES:
                raise unknown("feature", feature, FEATURES)
        label = str(content.get("name", path.stem))
        if CONF not in path.parents and label in bundled("algorithm"):
            raise InputError(f"'{label}' is the name of a bundled algorithm; choose another")
        target = str(content.get("target", "lrp.solving.external"))
        if not (target.endswith(".py") or module_file(target)):
            raise InputError(f"the target '{target}' is not a Python file")
        command = _words(content.get("command", []))
        named = [word.removeprefix("{here}/") for word in command if word.startswith("{here}/")]
        values = map(str, content.get("parameters", {}).values())
        files = [*content.get("files", []), *named]
        return Algorithm(
            label,
            target,
            paper=content.get("paper", {}),
            defaults=content.get("parameters", {}),
            supports=tuple(content["supports"]) if "supports" in content else None,
            command=command,
            own=own_code(path.parent, target if target.endswith(".py") else "", files, values),
            base=base,
        )


def _check_keys(content: Mapping[str, Any]) -> None:
    """Refuse a key that an algorithm's file cannot have, and a value of the wrong shape."""
    for key in content:
        if key not in _KEYS:
            raise unknown("key", key, _KEYS)
    if not isinstance(content.get("parameters", {}), dict):
        raise InputError("'parameters' must be a mapping")
    for key in ("files", "supports"):
        if not isinstance(content.get(key, []), list):
            raise InputError(f"'{key}' must be a list")


def _base_of(content: Mapping[str, Any], path: Path) -> Algorithm | None:
    """The bundled method that an algorithm's file extends. A copied `paper` is refused."""
    paper = content.get("paper", {})
    name = str(content.get("name", path.stem))
    is_mapping = isinstance(paper, dict)
    if not is_mapping or any(name not in parameter_set(str(each)) for each in paper.values()):
        raise InputError(
            f"'paper' names no parameter set with a section for {name}. To take over a bundled "
            "method's parameters, write a line such as 'extends: gsa' in its place"
        )
    if "extends" not in content:
        return None
    base = str(content["extends"])
    if base not in bundled("algorithm"):
        raise unknown("algorithm to extend", base, bundled("algorithm"))
    return find(base)


def _words(command: Any) -> tuple[str, ...]:
    try:
        return tuple(map(str, command if isinstance(command, list) else shlex.split(str(command))))
    except ValueError as error:
        raise InputError(f"'command' cannot be read: {error}") from None

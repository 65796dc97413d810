"""Finds an algorithm from its YAML file, and gives it its parameters."""

import importlib
import re
import shlex
import types
from collections.abc import Mapping
from dataclasses import MISSING, dataclass, field, fields, replace
from functools import cache
from pathlib import Path
from typing import Any

from lrp.formats.text import located
from lrp.formats.yaml_file import read_yaml
from lrp.locations import CONF
from lrp.model.errors import InputError, unknown
from lrp.model.instance import CLASSIC_FEATURES, FEATURES, Instance
from lrp.solving.own_code import YAML, OwnCode, own_code
from lrp.toolkit.fingerprint import module_file, short_hash, words_of
from lrp.toolkit.parameters import conform

_KEYS = ("name", "extends", "target", "command", "files", "paper", "supports", "parameters")
_SOLVER_CALLS = ("solve", "lower_bound", "execute", "blocks")
REPAIRED = "repaired"  # the parameter set of the ingredients that the papers lack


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
        if not self.own.target:
            return importlib.import_module(self.target)
        self.own.function("search", "search(instance, parameters, context)")
        return self.own.module

    @property
    def is_users_code(self) -> bool:
        return bool(self.own.sources or self.command)

    @property
    def sections(self) -> list[str]:
        """The sections of a parameter set that hold for it. The later one wins."""
        return [self.base.name, self.name] if self.base else [self.name]

    def code_digest(self) -> str:
        """A hash of all code, libraries and bundled parameters that could change a result.

        A user's method that calls a solver or a block may call any, so its hash covers them all.
        """
        modules, settings = ["lrp.solving.execution", *[self.target] * (not self.own.target)], []
        if self.mentions(*_SOLVER_CALLS):
            modules += ["lrp.solving.bounds", *(find(name).target for name in bundled("algorithm"))]
            modules += ["lrp.blocks"] * self.mentions("blocks")
            files = (
                CONF / "common.yaml",
                *CONF.glob("algorithm/*.yaml"),
                *CONF.glob("params/*.yaml"),
            )
            settings = [(path.stem, read_yaml(path)) for path in sorted(files)]
        return short_hash(
            (self.own.digest(*filter(None, map(module_file, modules))), self.command, settings)
        )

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
        kind = getattr(self.module, "Parameters", None)
        own = [part.name for part in fields(kind)] if kind else list(self.defaults)
        return list(dict.fromkeys([*self.base.parameter_names, *own])) if self.base else own

    def parameters(self, problem: str, chosen: Mapping[str, Any]) -> Any:
        """The paper's values for this problem, with the `chosen` ones over them."""
        if self.base:
            return self._inherited(self.base, problem, {**self.defaults, **chosen})
        paper = self.paper.get(problem, self.paper.get("default"))
        given = {**parameter_set(paper)[self.name], **chosen} if paper else chosen
        values = {**self._unstated(), **self.defaults, **given}
        for name in values:
            if name not in self.parameter_names:
                raise unknown(f"parameter of {self.name}", name, self.parameter_names)
        kind = getattr(self.module, "Parameters", None)
        if kind is None:
            return types.SimpleNamespace(**values)
        with located(self.name):
            for part in fields(kind):
                if part.name not in values and part.default is part.default_factory is MISSING:
                    raise InputError(f"the parameter {part.name} has no value")
            try:
                conform(parameters := kind(**values))
            except ValueError as error:
                raise InputError(str(error)) from None
        return parameters

    def _inherited(self, base: "Algorithm", problem: str, values: Mapping[str, Any]) -> Any:
        """The parameters of the `base`, as it checks them, together with this method's own."""
        if self.target == base.target:
            return base.parameters(problem, values)
        names = base.parameter_names
        for name in values.keys() - set(self.parameter_names):
            raise unknown(f"parameter of {self.name}", name, self.parameter_names)
        inherited = vars(base.parameters(problem, {k: v for k, v in values.items() if k in names}))
        alone = replace(
            self, base=None, defaults={k: v for k, v in self.defaults.items() if k not in names}
        )
        own = {k: v for k, v in {**inherited, **values}.items() if k in alone.parameter_names}
        return types.SimpleNamespace(**inherited | vars(alone.parameters(problem, own)))

    @property
    def repairs(self) -> Mapping[str, Any]:
        return parameter_set(REPAIRED).get(self.sections[0], {})

    def additions(self, values: Mapping[str, Any]) -> dict[str, Any]:
        """Those of `values` that switch on an ingredient which the method's paper lacks."""
        if not (names := [name for name in self.repairs if name in values]):
            return {}
        printed = vars((self.base or self).parameters("default", {}))
        return {name: values[name] for name in names if values[name] != printed[name]}

    def _unstated(self) -> dict[str, Any]:
        """The settings that no paper gives, for the methods that use them."""
        shared = _bundled_yaml(CONF / "common.yaml") if self.paper else {}
        return {name: value for name, value in shared.items() if name in self.parameter_names}

    def check(self, instance: Instance) -> None:
        """Refuse by name what the method would otherwise ignore."""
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


def describe_additions(added: Mapping[str, Any]) -> str:
    values = ", ".join(f"{name}={str(value).lower()}" for name, value in added.items())
    return f"with ingredients that its paper lacks ({values})"


def bundled(group: str) -> list[str]:
    return sorted(path.stem for path in (CONF / group).glob("*.yaml"))


def _locate(group: str, kind: str, name: str) -> Path:
    if name.endswith(YAML):
        return Path(name).expanduser().absolute()
    if name not in bundled(group):
        raise unknown(kind, name, bundled(group))
    return CONF / group / f"{name}.yaml"


def parameter_set(name: str) -> dict[str, Any]:
    """A bundled set or a user's file: a section of values for each algorithm."""
    path = _locate("params", "parameter set", name)
    return _bundled_yaml(path) if CONF in path.parents else read_yaml(path)


_bundled_yaml = cache(read_yaml)


def find(name: str) -> Algorithm:
    """The algorithm with a bundled name, or with a YAML file at this path."""
    path = _locate("algorithm", "algorithm", name)
    content = read_yaml(path)
    with located(path):
        for key in content.keys() - set(_KEYS):
            raise unknown("key", key, _KEYS)
        for key, kind in (("parameters", dict), ("files", list), ("supports", list)):
            if not isinstance(content.get(key, kind()), kind):
                raise InputError(f"'{key}' must be a {'list' if kind is list else 'mapping'}")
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


def _base_of(content: Mapping[str, Any], path: Path) -> Algorithm | None:
    """The bundled method that an algorithm's file extends. A copied `paper` is refused."""
    paper, name = content.get("paper", {}), str(content.get("name", path.stem))
    if not isinstance(paper, dict) or any(
        name not in parameter_set(str(x)) for x in paper.values()
    ):
        raise InputError(
            f"'paper' names no parameter set with a section for {name}. To take over a bundled "
            "method's parameters, write a line such as 'extends: gsa' in its place"
        )
    if "extends" not in content:
        return None
    if (base := str(content["extends"])) not in bundled("algorithm"):
        raise unknown("algorithm to extend", base, bundled("algorithm"))
    return find(base)


def _words(command: Any) -> tuple[str, ...]:
    try:
        return tuple(map(str, command if isinstance(command, list) else shlex.split(str(command))))
    except ValueError as error:
        raise InputError(f"'command' cannot be read: {error}") from None

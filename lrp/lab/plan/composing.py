"""Has Hydra expand a command line into the points of its sweep, and compose each."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from omegaconf import DictConfig, OmegaConf
from omegaconf.errors import OmegaConfBaseException

from lrp.formats.text import located
from lrp.formats.yaml_file import read_yaml
from lrp.lab.data.variant_parameters import as_settings
from lrp.lab.plan import hydra_adapter, overrides
from lrp.lab.plan.hydra_adapter import CompositionError, Override, quoted
from lrp.lab.plan.option_files import OptionFiles
from lrp.lab.plan.options import GROUPS, SETTING_GROUPS, YAML, Library, defaults
from lrp.locations import CONF
from lrp.model.errors import InputError, unknown

_MOST_POINTS = 10_000
_NEVER_SWEPT = ("experiment", "runner", "tracking")
# The key that an interpolation refers to.
_REFERENCE = re.compile(r"\$\{\s*(?:oc\.(?:select|dict\.\w+):)?[\s'\"\\]*\.*([\w.-]+)")


class Composed(NamedTuple):
    """The configuration of one point of a sweep, and what the command line says of it."""

    config: DictConfig  # not yet resolved
    swept: dict[str, Any]
    parameters: list[str]  # the keys below `params` that the command line sets
    given: list[str]  # all the keys that it sets


class _Sweep(NamedTuple):
    points: list[list[Override]]
    keys: list[str]  # those that tell the points apart


@dataclass(frozen=True)
class Command:
    """The `key=value` words of a command line, with the flags that say how to compose them."""

    words: Sequence[str]
    library: Library = field(default_factory=Library)
    multirun: bool = False
    config_name: str | None = None

    def composed(self) -> list[Composed]:
        """Compose each point of the sweep, and refuse a key that nothing uses."""
        sweep = self._sweep()
        try:
            configs = hydra_adapter.compose(CONF, [self._for_hydra(each) for each in sweep.points])
            points = [
                _completed(config, point, sweep.keys)
                for config, point in zip(configs, sweep.points)
            ]
        except CompositionError as error:
            raise _explained(error) from None
        except OmegaConfBaseException as error:
            raise _explained(CompositionError(error)) from None
        for key in points[0].given:
            # The planner refuses a swept key that changes no run.
            if _is_read(key) or key in sweep.keys or self.library.options_of(key):
                continue
            if not any(_refers_to(each.config, key) for each in points):
                raise InputError(f"nothing uses {key}: remove it, or mend it; {advice_on(key)}")
        return points

    def show_info(self, topic: str) -> None:
        """Print what Hydra's --info says on this topic, for the first point of the sweep."""
        try:
            hydra_adapter.show_info(CONF, self._for_hydra(self._sweep().points[0]), topic)
        except CompositionError as error:
            raise _explained(error) from None

    def _sweep(self) -> _Sweep:
        parsed = overrides.parse(self.words, self.library.options_of)
        latest = {override.key_or_group: override for override in parsed}
        counts = {key: _count_values(override) for key, override in latest.items()}
        for key, count in counts.items():
            if count == 0:
                raise InputError(f"the sweep of {key} has no values")
        swept = [key for key, count in counts.items() if count > 1]
        if swept and not self.multirun:
            raise InputError(
                f"{swept[0]} has several values: sweep them with --multirun, or write a list in [ ]"
            )
        if any(key.split(".")[0] in _NEVER_SWEPT for key in swept):
            raise InputError("a sweep is one experiment, on one runner and one store")
        if math.prod(counts.values()) > _MOST_POINTS:
            raise InputError(f"a sweep may have at most {_MOST_POINTS:,} points")
        return _Sweep(hydra_adapter.sweep_points(list(latest.values())), swept)

    def _for_hydra(self, point: Sequence[Override]) -> list[str]:
        """Return the overrides with which Hydra composes this point."""
        lines = self._choices([each for each in point if each.key_or_group in GROUPS])
        if self.library.folder:
            folder = overrides.literal(f"file://{self.library.folder.absolute()}")
            lines.append(f"hydra.searchpath=[{quoted(folder)}]")
        return lines + [_setting(each) for each in point if _key(each) not in GROUPS]

    def _choices(self, given: Sequence[Override]) -> list[str]:
        """Return the overrides that choose these options of groups, by Hydra's names for them."""
        values = {
            each.key_or_group: overrides.resolved(each.value) for each in given if not each.deletes
        }
        files = OptionFiles(self.library, chosen=[each.key_or_group for each in given])
        experiments = self._primary()
        if experiment := values.pop("experiment", None):
            experiments.append(experiment)
        lines = []
        if experiments:
            names = [quoted(files.option("experiment", each)) for each in experiments]
            lines.append(f"experiment=[{','.join(names)}]")
        for group, value in values.items():
            lines.append(f"{group}={quoted(files.option(group, value))}")
        return lines

    def _primary(self) -> list[str]:
        """The file that --config-name names. It lies between the defaults and the experiment."""
        name = self.config_name
        if not name:
            return []
        folder = self.library.folder or Path()
        if name.endswith(YAML):
            return [str(folder / name)]
        path = folder / f"{name}.yaml"
        if path.exists():
            return [str(path)]
        return [] if name == "config" else [name]


def _count_values(override: Override) -> int:
    if override.is_interval:
        raise InputError(f"{override.line} is no list of values; see lrp tune")
    return override.count_values(_MOST_POINTS + 1) if override.is_sweep else 1


def _explained(error: CompositionError) -> InputError:
    key = error.unknown_key
    if not key:
        return InputError(f"cannot compose the configuration: {error}")
    advice = f"An algorithm's parameter is written params.{key}=..., and a new key +{key}=..."
    return InputError(f"{unknown('setting', key, [*_settings(), *GROUPS])} {advice}")


def _completed(config: DictConfig, point: Sequence[Override], swept: Sequence[str]) -> Composed:
    _restore(config, [_key(each) for each in point if each.deletes])
    _add_variant_parameters(config)
    given = list(dict.fromkeys(_key(each) for each in point if not each.deletes))
    return Composed(
        config=config,
        swept={each.key_or_group: each.value for each in point if each.key_or_group in swept},
        parameters=[key.removeprefix("params.") for key in given if key.startswith("params.")],
        given=given,
    )


def _setting(override: Override) -> str:
    """Return the override with which Hydra sets or removes one key."""
    key = _key(override)
    if override.deletes:
        return f"~{key}" if override.value is None else f"~{key}={override.value_text}"
    if _is_known(key):
        return f"++{key}={override.value_text}"
    return f"{override.prefixed_key}={override.value_text}"


def _key(override: Override) -> str:
    """Return the key as the configuration has it: `algorithm.X` and `seed` are other spellings."""
    head, dot, rest = override.key_or_group.partition(".")
    if head == "algorithm" and dot:
        head = "params"
    elif head == "seed":
        head = "seeds"
    return head + dot + rest


def _settings() -> list[str]:
    """Return the dotted keys of the settings that have a default."""
    keys = [name for name, default in defaults().items() if not isinstance(default, dict)]
    for group in SETTING_GROUPS:
        keys += [f"{group}.{name}" for name in defaults()[group]]
    return keys


def _is_known(key: str) -> bool:
    open_ended = ("params.", "runner.slurm.", "problem.parameters.")
    return key in (*GROUPS, *_settings(), "problem.parameters") or key.startswith(open_ended)


def _is_read(key: str) -> bool:
    """Whether the laboratory itself reads this key, which may be a whole group of settings."""
    head, _, name = key.partition(".")
    if _is_known(key) or head == "overrides":
        return True
    group = defaults().get(head)
    return isinstance(group, dict) and (not name or name in group)


def _refers_to(config: DictConfig, key: str) -> bool:
    references = _REFERENCE.findall(repr(OmegaConf.to_container(config)))
    return any(_overlap(key, each) for each in references)


def _overlap(key: str, other: str) -> bool:
    """Whether two dotted keys are the same, or one lies within the other."""
    return all(one == two for one, two in zip(key.split("."), other.split(".")))


def advice_on(key: str) -> str:
    """Say how to write a key that nothing uses, in case it was meant as a parameter."""
    name = key.rpartition(".")[2]
    return (
        f"an algorithm's parameter is written params.{name}=..., "
        f"and that of your variant of the problem problem.parameters.{name}=..."
    )


def _add_variant_parameters(config: DictConfig) -> None:
    """Put the parameters in the file of a user's variant beneath those that the settings give."""
    if not isinstance(config.problem, DictConfig):
        return
    given = config.problem.get("parameters") or {}
    if not isinstance(given, DictConfig | dict):
        raise InputError(f"problem.parameters must be lines of 'name: value', not {given!r}")
    if file := config.problem.get("file"):
        path = Path(str(file)).expanduser()
        declared = read_yaml(path).get("parameters")
        if isinstance(declared, dict):
            with located(path):
                config.problem.parameters = OmegaConf.merge(as_settings(declared), given)


def _restore(config: DictConfig, deleted: Sequence[str]) -> None:
    """Give each setting that ~ has removed its default again."""
    OmegaConf.set_struct(config, False)
    usual = OmegaConf.create(defaults())
    for key in deleted:
        if key in (*defaults(), *_settings()):
            OmegaConf.update(config, key, OmegaConf.select(usual, key), merge=False)

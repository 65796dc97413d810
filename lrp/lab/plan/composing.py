"""Has Hydra expand a command line into the points of its sweep, and compose each."""

import math
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from hydra import compose, initialize_config_dir
from hydra._internal.core_plugins.basic_sweeper import BasicSweeper
from hydra.core.global_hydra import GlobalHydra
from hydra.core.override_parser.overrides_parser import OverridesParser
from hydra.core.override_parser.types import Override
from hydra.errors import HydraException
from omegaconf import DictConfig, OmegaConf
from omegaconf.errors import OmegaConfBaseException

from lrp.formats.text import located
from lrp.formats.yaml_file import read_yaml
from lrp.lab.data.variant_parameters import as_settings
from lrp.lab.plan import overrides
from lrp.lab.plan.options import GROUPS, YAML, Library, defaults
from lrp.locations import CONF
from lrp.model.errors import InputError, unknown

_MOST_POINTS = 10_000
# The key that an interpolation refers to.
_REFERENCE = re.compile(r"\$\{\s*(?:oc\.(?:select|dict\.\w+):)?[\s'\"\\]*\.*([\w.-]+)")


class Composed(NamedTuple):
    config: DictConfig  # not yet resolved
    swept: dict[str, Any]
    parameters: list[str]  # the keys below `params` that the command line sets
    given: list[str]  # all the keys that it sets


@dataclass(frozen=True)
class Command:
    words: Sequence[str]
    library: Library = field(default_factory=Library)
    multirun: bool = False
    config_name: str | None = None

    def composed(self) -> list[Composed]:
        points, swept = self._expanded()
        result = []
        with self._hydra():
            for point in points:
                config = compose("config", self._for_hydra(point))
                _restore(config, [o.key_or_group for o in point if o.is_delete()])
                _add_variant_parameters(config)
                given = {_key(o): o for o in point if not o.is_delete()}
                values = {o.key_or_group: o.value() for o in point if o.key_or_group in swept}
                parameters = [key[7:] for key in given if key.startswith("params.")]
                result.append(Composed(config, values, parameters, list(given)))
        for key in result[0].given:
            # The planner refuses a swept key that changes no run.
            if _is_read(key) or key in swept or self.library.get_group_options(key):
                continue
            if not any(_refers_to(each.config, key) for each in result):
                raise InputError(f"nothing uses {key}: remove it, or mend it; {advice_on(key)}")
        return result

    def show_info(self, what: str) -> None:
        with self._hydra():
            hydra = GlobalHydra.instance().hydra
            assert hydra
            hydra.show_info(what, "config", self._for_hydra(self._expanded()[0][0]))

    @contextmanager
    def _hydra(self) -> Iterator[None]:
        try:
            with initialize_config_dir(str(CONF), "lrp", version_base="1.3"):
                yield
        except (HydraException, OmegaConfBaseException) as error:
            raise self._explained(error) from None

    def _explained(self, error: Exception) -> InputError:
        cause = str(error.__cause__ or error).strip().splitlines()[0]
        key = str(error).partition("Could not override '")[2].partition("'")[0]
        if not key:
            return InputError(f"cannot compose the configuration: {cause}")
        known = [*_settings(), *GROUPS]
        advice = f"An algorithm's parameter is written params.{key}=..., and a new key +{key}=..."
        return InputError(f"{unknown('setting', key, known)} {advice}")

    def _expanded(self) -> tuple[list[list[Override]], list[str]]:
        """The overrides of each point, and the keys that tell the points apart."""
        parsed = list(
            {o.key_or_group: o for o in overrides.parse(self.words, self.library)}.values()
        )
        for override in parsed:
            if override.is_sweep_override() and not override.is_discrete_sweep():
                raise InputError(f"{override.input_line} is no list of values; see lrp tune")
        counts = {
            o.key_or_group: sum(1 for _ in zip(o.sweep_iterator(), range(_MOST_POINTS + 1)))
            for o in parsed
            if o.is_sweep_override()
        }
        swept = [key for key, count in counts.items() if count != 1]
        if not all(counts.values()):
            raise InputError(f"the sweep of {min(counts, key=counts.__getitem__)} has no values")
        if swept and not self.multirun:
            raise InputError(
                f"{swept[0]} has several values: sweep them with --multirun, or write a list in [ ]"
            )
        if any(key.split(".")[0] in ("experiment", "runner", "tracking") for key in swept):
            raise InputError("a sweep is one experiment, on one runner and one store")
        if math.prod(counts.values()) > _MOST_POINTS:
            raise InputError(f"a sweep may have at most {_MOST_POINTS:,} points")
        (points,) = BasicSweeper.split_arguments(parsed, None)
        return [OverridesParser.create().parse_overrides(point) for point in points], swept

    def _for_hydra(self, point: Sequence[Override]) -> list[str]:
        chosen = {o.key_or_group: o for o in point if o.key_or_group in GROUPS}
        values = {g: overrides.resolved(o.value()) for g, o in chosen.items() if not o.is_delete()}
        experiments = [*self._primary(), *filter(None, [values.pop("experiment", None)])]
        names = [self.library.option("experiment", each, chosen) for each in experiments]
        words = [f"experiment=[{','.join(map(overrides.quoted, names))}]"] if names else []
        for group, value in values.items():
            words.append(f"{group}={overrides.quoted(self.library.option(group, value))}")
        if self.library.folder:
            folder = overrides.literal(f"file://{self.library.folder.absolute()}")
            words.append(f"hydra.searchpath=[{overrides.quoted(folder)}]")
        for override in point:
            key, value = _key(override), override.get_value_element_as_str()
            if key in GROUPS:
                continue
            if override.is_delete():
                words.append(f"~{key}" if override.value() is None else f"~{key}={value}")
            elif _is_known(key):
                words.append(f"++{key}={value}")
            else:
                words.append(f"{override.get_key_element()}={value}")
        return words

    def _primary(self) -> list[str]:
        """The file that --config-name names. It lies between the defaults and the experiment."""
        if not (name := self.config_name):
            return []
        path = (self.library.folder or Path()) / (name if name.endswith(YAML) else f"{name}.yaml")
        return [str(path)] if path.exists() or name.endswith(YAML) else [name] * (name != "config")


def _key(override: Override) -> str:
    head, dot, rest = override.key_or_group.partition(".")
    return (
        ("params" if head == "algorithm" and dot else "seeds" if head == "seed" else head)
        + dot
        + rest
    )


def _settings() -> list[str]:
    nested = [f"{g}.{name}" for g in ("runner", "tracking", "table") for name in defaults()[g]]
    return [name for name, held in defaults().items() if not isinstance(held, dict)] + nested


def _is_known(key: str) -> bool:
    open_ended = ("params.", "runner.slurm.", "problem.parameters.")
    return key in (*GROUPS, *_settings(), "problem.parameters") or key.startswith(open_ended)


def _is_read(key: str) -> bool:
    """Whether the laboratory itself reads this key, which may be a whole group of settings."""
    head, _, name = key.partition(".")
    if _is_known(key) or head == "overrides":
        return True
    held = defaults().get(head)
    return isinstance(held, dict) and (not name or name in held)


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
    """A setting that ~ has removed has its default again."""
    OmegaConf.set_struct(config, False)
    usual = OmegaConf.create(defaults())
    for key in deleted:
        if (key := "seeds" if key == "seed" else key) in (*defaults(), *_settings()):
            OmegaConf.update(config, key, OmegaConf.select(usual, key), merge=False)

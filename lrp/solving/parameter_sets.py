"""Parameter sets, and how the values of several sources are laid over each other."""

from collections.abc import Iterable, Mapping
from functools import cache
from pathlib import Path
from typing import Any

from lrp.formats.yaml_file import read_yaml
from lrp.locations import CONF
from lrp.model.errors import unknown
from lrp.solving.own_code import YAML

REPAIRED = "repaired"  # the parameter set of the ingredients that the papers lack
_PROFILES = "profiles"  # the parameter that holds, for kinds of instance, values for the others

_bundled_yaml = cache(read_yaml)


def bundled(group: str) -> list[str]:
    """The names of the bundled files of a group, such as `algorithm` or `params`."""
    return sorted(path.stem for path in (CONF / group).glob("*.yaml"))


def locate(group: str, kind: str, name: str) -> Path:
    """The path of a user's YAML file, or of a bundled one. `kind` names the group in an error."""
    if name.endswith(YAML):
        return Path(name).expanduser().absolute()
    if name not in bundled(group):
        raise unknown(kind, name, bundled(group))
    return CONF / group / f"{name}.yaml"


def parameter_set(name: str) -> dict[str, Any]:
    """A bundled set or a user's file: a section of values for each algorithm."""
    path = locate("params", "parameter set", name)
    return _bundled_yaml(path) if CONF in path.parents else read_yaml(path)


def unstated_values() -> dict[str, Any]:
    """The values of the settings that no paper gives."""
    return _bundled_yaml(CONF / "common.yaml")


def overlaid_with_profiles(layers: Iterable[Mapping[str, Any]]) -> dict[str, Any]:
    """The values of all layers of parameters of `lns`, where a later layer wins.

    A value also wins over the profiles of earlier layers, so it holds on every instance. Profiles
    of the same name are joined. Malformed profiles are passed on, and the method refuses them.
    """
    values: dict[str, Any] = {}
    for layer in layers:
        earlier: Any = values.get(_PROFILES)
        later = layer.get(_PROFILES, {})
        values |= layer
        if _are_profiles(earlier) and _are_profiles(later):
            values[_PROFILES] = {
                name: _without(earlier.get(name, {}), layer) | later.get(name, {})
                for name in {**earlier, **later}
            }
    return values


def _are_profiles(value: Any) -> bool:
    return isinstance(value, dict) and all(isinstance(each, dict) for each in value.values())


def _without(values: Mapping[str, Any], names: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in values.items() if name not in names}

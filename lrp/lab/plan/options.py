"""The groups of settings, their defaults, and the file of each option that can be named."""

from functools import cache
from pathlib import Path
from typing import Any

from lrp.formats.named.catalogue import set_names
from lrp.formats.yaml_file import read_yaml
from lrp.locations import CONF, EXPERIMENTS
from lrp.model.errors import InputError, unknown
from lrp.solving.parameter_sets import bundled

# The keys that choose an option by its name or its file.
GROUPS = ("experiment", "problem", "instances", "algorithm", "params", "runner", "tracking")
# The keys that have a fixed set of settings below them.
SETTING_GROUPS = ("runner", "tracking", "table")
YAML = (".yaml", ".yml")
Config = dict[str, Any]


def listed(value: Any) -> list[Any]:
    """Return a setting as a list: None is an empty one, and a single value a list of one."""
    if value is None:
        return []
    return value if isinstance(value, list) else [value]


def written_out(variants: Any) -> list[Config]:
    """Return the variants as a list of settings. A bare name stands for `algorithm: name`."""
    return [each if isinstance(each, dict) else {"algorithm": each} for each in listed(variants)]


@cache
def defaults() -> Config:
    """Return every key, with the value that it has if nothing sets it."""
    content = read_yaml(CONF / "config.yaml")
    choices = [entry for entry in content.pop("defaults") if entry != "_self_"]
    for choice in choices:
        for group, name in choice.items():
            if name:
                content[group] = read_yaml(CONF / group / f"{name}.yaml")
    return content


class Library:
    """The bundled options, and those in the user's configuration folder."""

    def __init__(self, folder: Path | None = None) -> None:
        self.folder = folder
        self.files = {group: _bundled_files(group) for group in GROUPS}
        if folder is None:
            return
        if not folder.is_dir():
            raise InputError(f"{folder}: there is no such configuration folder")
        for group, options in self.files.items():
            for path in sorted(folder.glob(f"{group}/*.y*ml")):
                if path.stem in options:
                    raise InputError(f"{path} has the name of a bundled {group}; rename it")
                options[path.stem] = path.absolute()

    def path(self, group: str, name: str) -> Path:
        """Return the file of a group's option, which is given by its name or as a YAML file."""
        if name.endswith(YAML):
            return Path(name).expanduser().absolute()
        if name not in self.files[group]:
            raise unknown("parameter set" if group == "params" else group, name, self.files[group])
        return self.files[group][name]

    def options_of(self, group: str) -> list[str]:
        """Return in order the names from which glob() chooses. The group may be the user's own."""
        names = set(self.files.get(group, []))
        if group == "instances":
            names.update(set_names())
        if self.folder:
            names.update(path.stem for path in self.folder.glob(f"{group}/*.yaml"))
        return sorted(names)


def _bundled_files(group: str) -> dict[str, Path]:
    if group == "experiment":
        return {path.stem: path for path in sorted(EXPERIMENTS.glob("*.yaml"))}
    return {name: CONF / group / f"{name}.yaml" for name in bundled(group)}

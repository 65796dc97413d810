"""Reads and writes YAML files, such as those of algorithms, parameter sets and search spaces."""

import re
from pathlib import Path
from typing import Any

import yaml

from lrp.formats.text import located, read_text
from lrp.model.errors import InputError

_MOST_BYTES = 16 * 2**20  # less than of other files, since YAML is slow to parse


class _Loader(yaml.SafeLoader):
    """Reads 1e-3 as a number, as Hydra does."""

    def construct_mapping(self, node: Any, deep: bool = False) -> Any:
        """A walltime of 12:00:00 stays text. YAML makes it 43200, which to Slurm is minutes."""
        if isinstance(node, yaml.MappingNode):
            for key, value in node.value:
                is_time = isinstance(value, yaml.ScalarNode) and ":" in value.value
                if is_time and str(key.value).endswith("walltime"):
                    value.tag = "tag:yaml.org,2002:str"
        return super().construct_mapping(node, deep)


class _Dumper(yaml.SafeDumper):
    """Puts quotes around a text such as 1e-3, which would be read back as a number."""


_EXPONENT = re.compile(r"^[-+]?[0-9.]*[0-9][eE][-+]?[0-9]+$")
for _kind in (_Loader, _Dumper):
    _kind.add_implicit_resolver("tag:yaml.org,2002:float", _EXPONENT, "-+0123456789.")


def render_yaml(content: Any) -> str:
    """The content as YAML text, with its keys in their own order."""
    return yaml.dump(content, Dumper=_Dumper, sort_keys=False, allow_unicode=True)


def parse_yaml(text: str, source: object, as_text: bool = False) -> Any:
    """The content of a YAML text. `source` names the text in an error.

    With `as_text`, values such as yes and 01067 stay as they are written.
    """
    try:
        return yaml.load(text, yaml.BaseLoader if as_text else _Loader)
    except (yaml.YAMLError, ValueError, RecursionError) as error:
        mark = getattr(error, "problem_mark", None)
        place = f"{source}, line {mark.line + 1}" if mark else source
        with located(place):
            raise InputError(
                f"this is not valid YAML: {getattr(error, 'problem', error)}"
            ) from None


def read_yaml(path: Path, as_text: bool = False) -> dict[str, Any]:
    """The names and values in a YAML file, which may be empty. See `parse_yaml` for `as_text`."""
    content = parse_yaml(read_text(path, _MOST_BYTES), path, as_text)
    with located(path):
        if not isinstance(content, dict | None):
            raise InputError("expected lines of 'name: value'")
    return content or {}

"""All that lrp needs of Hydra. No other module imports it.

Hydra offers no public way to parse an override, expand a sweep or explain a composition without
taking over the program. So this module uses names that any release of Hydra may change, and
tests/lab/plan/test_hydra_adapter.py tries each of them.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import Any

import hydra
from hydra._internal.core_plugins.basic_sweeper import BasicSweeper
from hydra.core.config_store import ConfigStore
from hydra.core.global_hydra import GlobalHydra
from hydra.core.override_parser import types
from hydra.core.override_parser.overrides_parser import OverridesParser
from hydra.core.utils import setup_globals
from hydra.errors import HydraException
from omegaconf import DictConfig
from omegaconf.errors import OmegaConfBaseException

_PRIMARY = "config"  # the file from which every composition starts, without its extension
OptionsOf = Callable[[str], list[str]]  # gives the names of a group's options


class CompositionError(Exception):
    """Hydra could not compose a configuration. The message is the first line of the cause.

    `unknown_key` is the key of an override that the configuration lacks, if that was the cause.
    """

    def __init__(self, error: Exception) -> None:
        super().__init__(str(error.__cause__ or error).strip().splitlines()[0])
        self.unknown_key = str(error).partition("Could not override '")[2].partition("'")[0]


class Override:
    """One `key=value` of a command line, as Hydra has parsed it."""

    def __init__(self, parsed: types.Override) -> None:
        self._parsed = parsed
        self.line = parsed.input_line
        self.key_or_group = parsed.key_or_group
        self.prefixed_key = parsed.get_key_element()  # with its +, ++ or ~
        self.deletes = parsed.is_delete()
        self.is_sweep = parsed.is_sweep_override()
        self.is_interval = parsed.is_interval_sweep()  # a sweep whose values cannot be listed

    @property
    def value(self) -> Any:
        """The value of an override that is no sweep, with its interpolations unresolved."""
        return self._parsed.value()

    @property
    def value_text(self) -> str:
        """The value of an override that is no sweep, written in Hydra's grammar."""
        return self._parsed.get_value_element_as_str()

    def count_values(self, most: int) -> int:
        """Count the values of a sweep, but stop at `most`, since a range may have billions."""
        return len(list(islice(self._parsed.sweep_iterator(), most)))


class _OptionLoader:
    """The one method of Hydra's ConfigLoader that glob() calls."""

    def __init__(self, options_of: OptionsOf) -> None:
        self._options_of = options_of

    def get_group_options(self, group: str, **_: Any) -> list[str]:
        return self._options_of(group)


def parse_override(line: str, options_of: OptionsOf | None = None) -> Override:
    """Parse a line of Hydra's grammar, or raise ValueError. glob() chooses from `options_of`."""
    loader: Any = _OptionLoader(options_of) if options_of else None
    try:
        (parsed,) = OverridesParser.create(loader).parse_overrides([line])
    except HydraException as error:
        raise ValueError(str(error)) from None
    return Override(parsed)


def sweep_points(overrides: Sequence[Override]) -> list[list[Override]]:
    """Return the overrides of each combination of the swept values. The last key varies fastest."""
    (points,) = BasicSweeper.split_arguments([each._parsed for each in overrides], None)
    return [[parse_override(line) for line in point] for point in points]


def quoted(text: str) -> str:
    """Return the text in single quotes, escaped so that Hydra's grammar reads it as one value."""
    return types.QuotedString(text, types.Quote.single).with_quotes()


def register_resolvers() -> None:
    """Make Hydra's interpolations, such as ${now:...}, known outside a composition."""
    setup_globals()


def store_option(group: str, name: str, content: dict[str, Any]) -> None:
    """Make `group=name` an option that merges the content into the top of the configuration."""
    ConfigStore.instance().store(name, content, group, package="_global_")


def compose(folder: Path, commands: Sequence[Sequence[str]]) -> list[DictConfig]:
    """Compose the folder's config.yaml once for each list of overrides, and resolve nothing."""
    with _initialized(folder):
        return [hydra.compose(_PRIMARY, list(lines)) for lines in commands]


def show_info(folder: Path, lines: Sequence[str], topic: str) -> None:
    """Print what Hydra's --info says on this topic, for the folder's config.yaml."""
    with _initialized(folder):
        application = GlobalHydra.instance().hydra
        assert application
        application.show_info(topic, _PRIMARY, list(lines))


@contextmanager
def _initialized(folder: Path) -> Iterator[None]:
    try:
        with hydra.initialize_config_dir(str(folder), "lrp", version_base="1.3"):
            yield
    except (HydraException, OmegaConfBaseException) as error:
        raise CompositionError(error) from None

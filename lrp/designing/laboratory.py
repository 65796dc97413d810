"""The experiment of the laboratory that holds all of a study's runs."""

from collections.abc import Mapping
from typing import Any

from lrp.lab.run.on_request import OpenExperiment


class Laboratory(OpenExperiment):
    """The runs of `lns` for the study with this name. `tuning` overrides its default parameters."""

    def __init__(
        self, name: str, tuning: Mapping[str, float], config: Any, store: Any, runner: Any
    ) -> None:
        super().__init__(name=f"design-{name}", algorithm="lns", parameters=tuning)
        self._open_on(store, runner)

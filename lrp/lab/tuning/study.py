"""Tunes one algorithm on training instances, and reports on others beside its defaults."""

import math
import sys
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd
import yaml

from lrp.formats.saving import check_target, save
from lrp.formats.text import located
from lrp.lab.plan import overrides, planning
from lrp.lab.plan.config import Point, configure, sources_of
from lrp.lab.plan.options import Library, listed
from lrp.lab.report.cells import KEYS as INSTANCE
from lrp.lab.run.experiment import complete
from lrp.lab.run.runners import Runner
from lrp.lab.run.tasks import OK
from lrp.lab.store.database import Store
from lrp.lab.store.runs import RunPlan
from lrp.lab.tuning.search_space import Values, choices, read_space
from lrp.lab.tuning.strategies import STRATEGIES
from lrp.model.errors import InputError, unknown

KEYS = ("space", "test", "strategy", "trials", "out")
_HELD_OUT_EVERY = 3


class Tuning:
    def __init__(
        self,
        library: Library,
        words: Sequence[str],
        space: str | None = None,
        test: str | list[str] | None = None,
        strategy: str = "optuna",
        trials: int = 30,
        out: str | None = None,
    ) -> None:
        if space is None:
            raise InputError("give the values to try with space=FILE.yaml; see docs/experiments.md")
        if strategy not in STRATEGIES:
            raise unknown("strategy", strategy, STRATEGIES)
        if type(trials) is not int or trials < 1:
            raise InputError(f"trials is {trials!r}, but it must be a whole number of 1 or more")
        self.config = configure(*words, library=library)
        plan, jobs = planning.plan([Point(self.config, {})])
        if len({cell.method for cell in plan.cells}) > 1:
            raise InputError("tune one algorithm at a time, on instances of one problem")
        self._algorithm, self._defaults = jobs[0].task.algorithm, jobs[0].task.parameters
        self._problem, self._strategy, self._trials = (
            jobs[0].task.instance.problem,
            strategy,
            trials,
        )
        self._space = read_space(Path(space), self._defaults)
        self._name = self.config["name"] or f"tune-{self._algorithm.name}"
        self._out = (
            Path(out or Path(self.config["output_dir"], self._name, "params.yaml"))
            .expanduser()
            .absolute()
        )
        if self._out.suffix not in (".yaml", ".yml"):
            raise InputError(f"{out}: a parameter set must end in .yaml")
        used = overrides.single([word for word in words if word.startswith("params=")], ["params"])
        check_target(self._out, map(Path, [space, *map(str, used.values())]))

        self._training = [cell.source for cell in plan.cells]
        if test is None:
            self._held_out = self._training[1::_HELD_OUT_EVERY]
            self._training = [source for source in self._training if source not in self._held_out]
        else:
            self._held_out = sources_of(listed(test), library)
        if not self._held_out:
            raise InputError("there is no instance to hold out: give more instances=, or test=")
        seen = {cell.digest for cell in plan.cells if cell.source in self._training}
        for cell in self._planned(self._held_out, {"defaults": {}})[0].cells:
            if cell.digest in seen:
                raise InputError(f"{cell.instance} is both a training and a test instance")
        for name, domain in self._space.items():
            with located(f"{space}, {name}"):
                self._check_some(name, choices(domain))

    def _check_some(self, name: str, values: list[Any]) -> None:
        """A value may clash with another parameter's, but not all of them may be wrong."""
        errors = [error for value in values if (error := self._refusal({name: value}))]
        if len(errors) == len(values):
            raise errors[0]

    def _refusal(self, values: Values) -> InputError | None:
        try:
            self._algorithm.parameters(self._problem, self._defaults | values)
        except InputError as error:
            return error
        return None

    def _planned(
        self, sources: list[str], variants: dict[str, Values], suffix: str = ""
    ) -> tuple[RunPlan, list[planning.Job]]:
        path = self.config["variants"][0]["algorithm"]
        config = self.config | {
            "name": self._name + suffix,
            "instances": {"sources": sources},
            "only": [],
            "overrides": {},
            "variants": [
                {"algorithm": path, "label": k, "params": self._defaults | v}
                for k, v in variants.items()
            ],
        }
        return planning.plan([Point(config, {})])

    def search(self, store: Store, runner: Runner) -> Path:
        """Minimise the mean over training instances of cost / the defaults' cost."""
        history: list[tuple[float, int, Values]] = []
        baseline: list[pd.Series] = []

        def score(values: Values) -> float:
            ratio = math.inf
            if not self._refusal(values):
                runs = complete(
                    *self._planned(self._training, {f"trial {len(history)}": values}, "-trials"),
                    store,
                    runner,
                    quiet=True,
                )
                if (runs["status"] == OK).all():
                    costs = runs.groupby(INSTANCE)["cost"].mean()
                    baseline[:] = baseline or [costs]
                    ratio = float((costs / baseline[0]).fillna(1.0).mean())
            shown = " ".join(f"{name}={value}" for name, value in values.items())
            score = "no result" if ratio == math.inf else f"{ratio:.5f}"
            print(f"trial {len(history)}: {score}  {shown}", file=sys.stderr)
            history.append((ratio, len(history), values))
            return ratio

        start = {name: self._defaults[name] for name in self._space}
        STRATEGIES[self._strategy](self._space, start, score, self._trials)
        ratio, _, self._best = min(history)
        if ratio == math.inf:
            raise InputError(
                "no trial solved all training instances; try them with lrp run to see why"
            )
        heading = (
            f"# The best of {len(history)} trials on {len(self._training)} training instances.\n"
        )
        save(
            self._out,
            heading
            + yaml.safe_dump({self._algorithm.name: self._defaults | self._best}, sort_keys=False),
        )
        return self._out

    def compare(self, store: Store, runner: Runner) -> tuple[RunPlan, pd.DataFrame]:
        plan, jobs = self._planned(self._held_out, {"defaults": {}, "tuned": self._best})
        plan = replace(
            plan, table=plan.table | {"title": f"{self._algorithm.name} on held-out instances"}
        )
        return plan, complete(plan, jobs, store, runner)

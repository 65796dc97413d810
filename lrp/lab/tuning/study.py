"""Tunes one algorithm on training instances, and reports on others beside its defaults."""

import math
import sys
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd
import yaml

from lrp.formats.saving import check_target, save
from lrp.formats.text import located
from lrp.lab.plan import overrides, planning
from lrp.lab.plan.config import Point, configure, sources_of
from lrp.lab.plan.options import YAML, Library, listed
from lrp.lab.report.cells import KEYS
from lrp.lab.run.experiment import complete, output_folder
from lrp.lab.run.runners import Runner
from lrp.lab.run.tasks import OK
from lrp.lab.store.database import Store
from lrp.lab.store.runs import RunPlan
from lrp.lab.tuning.search_space import Values, choices, read_space
from lrp.lab.tuning.strategies import STRATEGIES
from lrp.model.errors import InputError, unknown
from lrp.showing.wording import counted

OWN_SETTINGS = ("space", "test", "strategy", "trials", "out")  # those that lrp run does not have
_HELD_OUT_EVERY = 3


class _Trial(NamedTuple):
    score: float  # infinite if the values are refused, or a run gives no cost
    values: Values


class Tuning:
    """The tuning of one algorithm: first `search`, and then `compare`.

    `words` are settings of lrp run, and docs/experiments.md explains the other arguments. Building
    it checks them all and runs nothing.
    """

    def __init__(
        self,
        library: Library,
        words: Sequence[str],
        *,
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
        task = jobs[0].task
        self._algorithm = task.algorithm
        self._defaults = task.parameters
        self._problem = task.instance.problem
        self._strategy = STRATEGIES[strategy]
        self._most_trials = trials
        self._space = read_space(Path(space), self._defaults)
        self._name = str(self.config["name"] or f"tune-{self._algorithm.name}")
        self._out = self._target(out)
        used = overrides.single([word for word in words if word.startswith("params=")])
        check_target(self._out, map(Path, [space, *map(str, used.values())]))

        sources = [cell.source for cell in plan.cells]
        if test is None:
            self._held_out = sources[1::_HELD_OUT_EVERY]
            self._training = [source for source in sources if source not in self._held_out]
        else:
            self._held_out = sources_of(listed(test), library)
            self._training = sources
        self._check_held_out(plan)
        for name, domain in self._space.items():
            with located(f"{space}, {name}"):
                self._check_some(name, choices(domain))
        self._trials: list[_Trial] = []
        self._baseline: pd.Series | None = None  # the costs of the first trial that has them

    def _target(self, out: str | None) -> Path:
        """Return the file to which the best parameters will be written."""
        path = Path(out) if out else output_folder(self.config) / self._name / "params.yaml"
        if path.suffix not in YAML:
            raise InputError(f"{out}: a parameter set must end in .yaml")
        return path.expanduser().absolute()

    def _check_held_out(self, plan: RunPlan) -> None:
        if not self._held_out:
            raise InputError("there is no instance to hold out: give more instances=, or test=")
        seen = {cell.digest for cell in plan.cells if cell.source in self._training}
        for cell in self._planned(self._held_out, {"defaults": {}}).plan.cells:
            if cell.digest in seen:
                raise InputError(f"{cell.instance} is both a training and a test instance")

    def _check_some(self, name: str, values: list[Any]) -> None:
        """A value may clash with another parameter's, but not all of them may be wrong."""
        refusals = [self._refusal({name: value}) for value in values]
        errors = [error for error in refusals if error]
        if len(errors) == len(values):
            raise errors[0]

    def _with(self, values: Values) -> dict[str, Any]:
        """All parameters under these values. One that is at its default leaves profiles alone."""
        changed = {name: value for name, value in values.items() if value != self._defaults[name]}
        return self._algorithm.overlaid(self._defaults, changed)

    def _refusal(self, values: Values) -> InputError | None:
        try:
            self._algorithm.parameters(self._problem, self._with(values))
        except InputError as error:
            return error
        return None

    def _planned(
        self, sources: list[str], variants: dict[str, Values], suffix: str = ""
    ) -> planning.Planned:
        """Plan an experiment with these values by label. The `suffix` ends its name."""
        path = self.config["variants"][0]["algorithm"]
        config = self.config | {
            "name": self._name + suffix,
            "instances": {"sources": sources},
            "only": [],
            "overrides": {},
            "variants": [
                {"algorithm": path, "label": label, "params": self._with(values)}
                for label, values in variants.items()
            ],
        }
        return planning.plan([Point(config, {})])

    def search(self, store: Store, runner: Runner) -> Path:
        """Make the trials, write the best values as a parameter set, and return its file.

        A trial's score is the mean over the training instances of cost / the defaults' cost.
        """

        def make_trial(values: Values) -> float:
            score = self._score(values, store, runner)
            result = "no result" if score == math.inf else f"{score:.5f}"
            shown = " ".join(f"{name}={value}" for name, value in values.items())
            print(f"trial {len(self._trials)}: {result}  {shown}", file=sys.stderr)
            self._trials.append(_Trial(score, values))
            return score

        start = {name: self._defaults[name] for name in self._space}
        self._strategy(self._space, start, make_trial, trials=self._most_trials)
        if self._best.score == math.inf:
            raise InputError(
                "no trial solved all training instances; try them with lrp run to see why"
            )
        trials = counted(len(self._trials), "trial")
        instances = counted(len(self._training), "training instance")
        heading = f"# The best of {trials} on {instances}.\n"
        parameter_set = {self._algorithm.name: self._with(self._best.values)}
        save(self._out, heading + yaml.safe_dump(parameter_set, sort_keys=False))
        return self._out

    @property
    def _best(self) -> _Trial:
        """The earliest trial with the lowest score."""
        return min(self._trials, key=lambda trial: trial.score)

    def _score(self, values: Values, store: Store, runner: Runner) -> float:
        if self._refusal(values):
            return math.inf
        planned = self._planned(self._training, {f"trial {len(self._trials)}": values}, "-trials")
        runs = complete(planned, store, runner, quiet=True)
        if (runs["status"] != OK).any():
            return math.inf
        costs = runs.groupby(KEYS)["cost"].mean()
        if self._baseline is None:
            self._baseline = costs
        return float((costs / self._baseline).fillna(1.0).mean())

    def compare(self, store: Store, runner: Runner) -> tuple[RunPlan, pd.DataFrame]:
        """Run the defaults and the best values on the held-out instances; return plan and runs."""
        plan, jobs = self._planned(self._held_out, {"defaults": {}, "tuned": self._best.values})
        title = f"{self._algorithm.name} on held-out instances"
        plan = replace(plan, table=plan.table | {"title": title})
        return plan, complete(planning.Planned(plan, jobs), store, runner)

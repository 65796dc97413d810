"""`lrp run`, `lrp reproduce` and `lrp tune`."""

from argparse import Namespace
from pathlib import Path

import pandas as pd
from omegaconf import OmegaConf

from lrp.cli.main import DONE
from lrp.cli.results import show, status
from lrp.lab.plan import overrides, planning
from lrp.lab.plan.composing import Command
from lrp.lab.plan.config import Point, as_yaml, configure, points_of
from lrp.lab.plan.options import Config, Library
from lrp.lab.report.publishing import publish, save_solutions
from lrp.lab.run.experiment import complete, complete_all
from lrp.lab.run.reproduction import STUDIES, TABLES, expected_seconds
from lrp.lab.run.runners import Runner
from lrp.lab.store.database import Store
from lrp.model.errors import InputError


def run(arguments: Namespace) -> int:
    library = Library(arguments.config_dir)
    command = Command(arguments.overrides, library, arguments.multirun, arguments.config_name)
    if arguments.info:
        command.show_info(arguments.info)
        return DONE
    if arguments.cfg and not arguments.resolve:
        print("---\n".join(OmegaConf.to_yaml(each.config) for each in command.composed()), end="")
        return DONE
    config = (points := points_of(command))[0].config
    if arguments.resolve:
        print(as_yaml(points, config["name"]), end="")
        return DONE
    with Runner(config["runner"]) as runner:
        plan, jobs = planning.plan(points)
        store = _store(config)
        runs = complete(plan, jobs, store, runner)
    outcome = show(plan, runs, store)
    save_solutions(plan, runs, jobs, plan.folder(store))
    return outcome


def reproduce(arguments: Namespace) -> int:
    words = [word for word in arguments.overrides if "=" not in word] or ["tables"]
    groups = {"tables": TABLES, "studies": STUDIES}
    names = dict.fromkeys(name for word in words for name in groups.get(word, [word]))
    settings = [word for word in arguments.overrides if "=" in word]
    for key in {o.key_or_group for o in overrides.parse(settings)} & {"experiment", "name"}:
        raise InputError(f"{key}= has no meaning here; name the experiments as plain words")
    configs = [configure(*settings, f"experiment={name}") for name in names]
    with Runner(configs[0]["runner"]) as runner:
        planner = planning.Planner()
        planned = [planner.plan([Point(config, {})]) for config in configs]
        store = _store(configs[0])
        frames = complete_all(planned, store, runner, expected_seconds([p for p, _ in planned]))
    for (plan, jobs), runs in zip(planned, frames):
        publish(plan, runs, plan.folder(store))
        save_solutions(plan, runs, jobs, plan.folder(store))
    print(f"The tables of {len(planned)} experiments are in {store.folder}, a folder each")
    holes = (plan.holes(runs) for (plan, _), runs in zip(planned, frames))
    return status(pd.concat(holes).drop_duplicates("key"))


def _store(config: Config) -> Store:
    return Store(Path(str(config["output_dir"] or "outputs")), config["tracking"]["uri"])


def tune(arguments: Namespace) -> int:
    from lrp.lab.tuning.study import KEYS, Tuning

    own = [word for word in arguments.overrides if word.lstrip("+").partition("=")[0] in KEYS]
    others = [word for word in arguments.overrides if word not in own]
    tuning = Tuning(Library(arguments.config_dir), others, **overrides.single(own, KEYS))
    with Runner(tuning.config["runner"]) as runner:
        store = _store(tuning.config)
        written = tuning.search(store, runner)
        plan, runs = tuning.compare(store, runner)
    outcome = show(plan, runs, store)
    print(f"Wrote the parameter set {written}; use it with params=")
    return outcome

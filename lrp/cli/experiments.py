"""`lrp run`, `lrp reproduce` and `lrp tune`."""

from argparse import Namespace

import pandas as pd
from omegaconf import OmegaConf

from lrp.cli.main import DONE
from lrp.cli.results import show, status
from lrp.lab.plan import overrides, planning
from lrp.lab.plan.composing import Command
from lrp.lab.plan.config import Point, as_yaml, configure, points_of
from lrp.lab.plan.options import Library
from lrp.lab.report.publishing import publish, save_solutions
from lrp.lab.run.experiment import complete, complete_all, open_store
from lrp.lab.run.reproduction import STUDIES, TABLES, expected_seconds
from lrp.lab.run.runners import Runner
from lrp.lab.tuning.study import OWN_SETTINGS, Tuning
from lrp.model.errors import InputError


def run(arguments: Namespace) -> int:
    """Run an experiment or a sweep and show its table, or only print its configuration."""
    command = Command(
        arguments.overrides,
        library=Library(arguments.config_dir),
        multirun=arguments.multirun,
        config_name=arguments.config_name,
    )
    if arguments.info:
        command.show_info(arguments.info)
        return DONE
    if arguments.cfg and not arguments.resolve:
        print("---\n".join(OmegaConf.to_yaml(each.config) for each in command.composed()), end="")
        return DONE
    points = points_of(command)
    config = points[0].config
    if arguments.resolve:
        print(as_yaml(points, config["name"]), end="")
        return DONE
    with Runner(config["runner"]) as runner:
        planned = planning.plan(points)
        store = open_store(config)
        runs = complete(planned, store, runner)
    plan, jobs = planned
    exit_status = show(plan, runs, store)
    save_solutions(plan, runs, jobs, plan.folder(store))
    return exit_status


def reproduce(arguments: Namespace) -> int:
    """Run several bundled experiments on one pool of workers, and write the tables of each."""
    words = [word for word in arguments.overrides if "=" not in word] or ["tables"]
    groups = {"tables": TABLES, "studies": STUDIES}
    names = dict.fromkeys(name for word in words for name in groups.get(word, [word]))
    settings = [word for word in arguments.overrides if "=" in word]
    for override in overrides.parse(settings):
        key = override.key_or_group
        if key in ("experiment", "name"):
            raise InputError(f"{key}= has no meaning here; name the experiments as plain words")
    configs = [configure(*settings, f"experiment={name}") for name in names]
    with Runner(configs[0]["runner"]) as runner:
        planner = planning.Planner()
        planned = [planner.plan([Point(config, {})]) for config in configs]
        store = open_store(configs[0])
        expected = expected_seconds([each.plan for each in planned])
        frames = complete_all(planned, store, runner, expected=expected)
    holes = []
    for (plan, jobs), runs in zip(planned, frames):
        publish(plan, runs, plan.folder(store))
        save_solutions(plan, runs, jobs, plan.folder(store))
        holes.append(plan.holes(runs))
    print(f"The tables of {len(planned)} experiments are in {store.folder}, a folder each")
    return status(pd.concat(holes).drop_duplicates("key"))


def tune(arguments: Namespace) -> int:
    """Search for an algorithm's best parameters, and show them beside its defaults."""
    own = [
        word for word in arguments.overrides if word.lstrip("+").partition("=")[0] in OWN_SETTINGS
    ]
    others = [word for word in arguments.overrides if word not in own]
    tuning = Tuning(Library(arguments.config_dir), others, **overrides.single(own, OWN_SETTINGS))
    with Runner(tuning.config["runner"]) as runner:
        store = open_store(tuning.config)
        written = tuning.search(store, runner)
        plan, runs = tuning.compare(store, runner)
    exit_status = show(plan, runs, store)
    print(f"Wrote the parameter set {written}; use it with params=")
    return exit_status

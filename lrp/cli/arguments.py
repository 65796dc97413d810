"""The arguments of every command. It imports nothing heavy, so that help comes at once."""

import argparse
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from lrp.cli.bare_flags import CHOICES

# Adds a command, from its name, its description and the arguments of an example.
_Command = Callable[[str, str, str], argparse.ArgumentParser]
_INSTANCE = "a file, a folder, or a name such as prodhon/20-5-1a"


class Control(NamedTuple):
    """A flag of `lrp generate`."""

    letter: str  # stands before the flag's value in the name of a file
    help: str


# A file's name has their values in this order.
CONTROLS = {
    "customers": Control("n", "default: 100"),
    "depots": Control("m", "default: 10, or 1 for a problem with one depot"),
    "clustering": Control("c", "the share of the customers who lie in towns (default: 0.5)"),
    "route_size": Control("r", "the customers that fill a vehicle, in the mean (default: 8)"),
    "vehicle_tightness": Control("v", "the demand as a share of the whole fleet's capacity"),
    "depot_tightness": Control(
        "d", "the demand as a share of all depots' capacity (default: about 0.4)"
    ),
    "window_width": Control("w", "the mean window as a share of the day (default: 0.2)"),
    "seed": Control("s", "default: 1"),
}


def _numbers(text: str) -> list[float]:
    try:
        numbers = [int(x) if x.strip().isdecimal() else float(x) for x in text.split(",")]
    except ValueError:
        raise argparse.ArgumentTypeError(f"'{text}' is no list such as 0.2,0.5") from None
    return list(dict.fromkeys(numbers))


def _percent(text: str) -> float:
    try:
        return float(text.strip().removesuffix("%"))
    except ValueError:
        raise argparse.ArgumentTypeError(f"'{text}' is no percentage, such as 20") from None


def parsers() -> tuple[argparse.ArgumentParser, dict[str, argparse.ArgumentParser]]:
    """The parser of `lrp` itself, and that of each command."""
    parser = argparse.ArgumentParser(
        prog="lrp",
        description="Location-routing: which depots to open, and which routes to drive from them.",
        epilog="Exit status: 0 done; 1 a run failed or nothing feasible was found; 2 bad input.",
    )
    parser.add_argument("--version", action="store_true", help="show the version")
    commands = parser.add_subparsers(metavar="COMMAND")

    def command(name: str, text: str, example: str) -> argparse.ArgumentParser:
        return commands.add_parser(
            name, help=text, description=text, epilog=f"Example: lrp {name} {example}"
        )

    for add in (_add_solving, _add_designing, _add_running, _add_results, _add_files, _add_bench):
        add(command)
    return parser, commands.choices


def _add_reading(parser: argparse.ArgumentParser) -> None:
    """Add the instance, and the flags that say how to read it and which depots it may use."""
    parser.add_argument("instance", help=_INSTANCE)
    parser.add_argument(
        "--rounding",
        metavar="RULE",
        help="exact, round, floor, ceil, ceil100, tenths, dimacs, att or geo",
    )
    parser.add_argument(
        "--ignore",
        action="append",
        default=[],
        metavar="COLUMN",
        help="go on without this column or table; it may be a pattern, and '*' drops all that are "
        "not understood",
    )
    parser.add_argument(
        "--keep",
        action="append",
        default=[],
        metavar="COLUMN=VALUES",
        help="count only the rows with these values, as in status=delivered,shipped",
    )
    parser.add_argument(
        "--column",
        action="append",
        default=[],
        metavar="HEADER=MEANING",
        help="say what a column is: rent=opening_cost, or 'depots.Q=capacity (t)'",
    )
    parser.add_argument(
        "--days-per-year",
        type=float,
        metavar="N",
        help="convert yearly, monthly and weekly figures to one of N working days",
    )
    parser.add_argument(
        "--depots", metavar="N", help="how many depots a plan has: 3, or a range such as 2..4"
    )
    parser.add_argument("--encoding", help="the code page of files that are not Unicode")
    for flag, state in (("--open", "open"), ("--close", "closed")):
        parser.add_argument(
            flag,
            action="append",
            default=[],
            metavar="DEPOT",
            help=f"force the depot with this id {state}",
        )


def _add_settings(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "overrides",
        nargs="*",
        metavar="KEY=VALUE",
        help="settings; docs/experiments.md lists them",
    )


def _add_solving(command: _Command) -> None:
    solve = command("solve", "solve one instance", "samples/clrp-30 --out plan.csv")
    _add_reading(solve)
    solve.add_argument(
        "--algorithm", metavar="NAME", default="lns", help="or a YAML file (default: lns)"
    )
    solve.add_argument("--seed", type=int, default=1, metavar="N")
    solve.add_argument(
        "--time-limit", type=float, metavar="SECONDS", help="of CPU time, for each worker"
    )
    solve.add_argument(
        "--workers",
        default=1,
        metavar="N",
        help="threads for lns, or auto for all cores (default: 1)",
    )
    solve.add_argument(
        "--iterations", type=int, metavar="N", help="a budget that gives the same routes each time"
    )
    solve.add_argument(
        "--bound",
        type=float,
        metavar="SECONDS",
        help="then prove for so long how far from optimal the plan can be",
    )
    solve.add_argument("--start", type=Path, metavar="FILE", help="a plan to improve")
    solve.add_argument(
        "--out",
        type=Path,
        action="append",
        default=[],
        metavar="FILE",
        help=".json, .csv, .xlsx, .geojson, or .sol for SMIO's format",
    )
    solve.add_argument(
        "--plot",
        nargs="?",
        const="",
        metavar="FILE",
        help=".png, .pdf, .svg or .html (default: NAME.png)",
    )
    solve.add_argument(
        "--tiles",
        nargs="?",
        metavar="URL",
        help="put these tiles behind an .html map of lat, lon (default: OpenStreetMap's)",
    )
    solve.add_argument(
        "overrides", nargs="*", metavar="KEY=VALUE", help="a parameter, or params=SET"
    )

    check = command("check", "verify and price a solution file", "samples/clrp-30 plan.json")
    _add_reading(check)
    check.add_argument(
        "solution",
        type=Path,
        help="a JSON solution, a table of stops, or VRPLIB's or SMIO's format",
    )

    for parser in (solve, check):
        parser.add_argument("--problem", metavar="FILE", help="price by this variant of your own")


def _add_designing(command: _Command) -> None:
    design = command(
        "design", "choose one network of depots for many days", "my-study --out study.html"
    )
    _add_reading(design)
    design.add_argument(
        "--today", action="append", metavar="DEPOTS", help="to compare with: 'Site A,Site F'"
    )
    design.add_argument(
        "--alternatives", type=int, default=3, metavar="N", help="next best networks (default: 3)"
    )
    design.add_argument(
        "--growth", type=_percent, metavar="PERCENT", help="also try this much more demand"
    )
    design.add_argument("--seed", type=int, default=1, metavar="N")
    design.add_argument(
        "--time-limit", type=float, metavar="SECONDS", help="of wall time, for the whole study"
    )
    design.add_argument(
        "--effort", type=float, metavar="N", help="iterations of a run, for each stop"
    )
    design.add_argument(
        "--workers", default="auto", metavar="N", help="runs at a time (default: all cores)"
    )
    design.add_argument(
        "--out",
        type=Path,
        action="append",
        default=[],
        metavar="FILE",
        help=".html, .xlsx or .json",
    )
    design.add_argument(
        "overrides", nargs="*", metavar="KEY=VALUE", help="runner=, output_dir= or tracking.uri="
    )


def _add_running(command: _Command) -> None:
    run = command("run", "run an experiment and print its tables", "experiment=demo")
    run.add_argument(
        "-m", "--multirun", action="store_true", help="sweep the keys that have several values"
    )
    run.add_argument(
        "-c",
        "--cfg",
        choices=CHOICES["--cfg"],
        nargs="?",
        help="print the configuration and run nothing",
    )
    run.add_argument(
        "--resolve", action="store_true", help="the same, with interpolations resolved"
    )
    run.add_argument(
        "-i",
        "--info",
        choices=CHOICES["--info"],
        nargs="?",
        metavar="WHAT",
        help="show how Hydra composes it: " + ", ".join(CHOICES["--info"]),
    )
    run.add_argument(
        "-cn", "--config-name", metavar="NAME", help="start from this file, here or in --config-dir"
    )
    reproduce = command(
        "reproduce", "run the papers' experiments on one pool of workers", "output_dir=outputs"
    )
    reproduce.add_argument(
        "overrides",
        nargs="*",
        metavar="NAME or KEY=VALUE",
        help="experiments, `tables` (the default) or `studies`, and settings for all of them",
    )
    tune = command(
        "tune", "search for better parameters", "algorithm=gsa space=space.yaml instances=tuzun"
    )
    for parser in (run, tune):
        parser.add_argument(
            "-cd",
            "--config-dir",
            "-cp",
            "--config-path",
            type=Path,
            metavar="DIR",
            help="a folder of your own options",
        )
        _add_settings(parser)


def _add_results(command: _Command) -> None:
    for name, text in (
        ("table", "rebuild an experiment's tables from the store"),
        ("report", "write an experiment's HTML report"),
    ):
        parser = command(name, text, "demo")
        parser.add_argument("experiment")
        _add_settings(parser)
    export = command(
        "export", "write an experiment as a folder for a referee", "demo --out for-review"
    )
    export.add_argument("experiment")
    export.add_argument("--out", type=Path, required=True, metavar="FOLDER", help="a new folder")
    _add_settings(export)
    verify = command("verify", "price all solutions of an export again", "for-review")
    verify.add_argument("folder", type=Path)
    merge = command("merge", "join the stores of several machines", "one two output_dir=all")
    merge.add_argument(
        "stores",
        nargs="+",
        metavar="STORE",
        help="a folder, an mlflow.db or an address; and output_dir=",
    )
    ui = command("ui", "browse the run store in MLflow, on this machine only", "output_dir=outputs")
    ui.add_argument("--port", type=int, default=5000)
    _add_settings(ui)


def _add_files(command: _Command) -> None:
    template = command("template", "write example data to fill in", "my-data")
    template.add_argument("target", type=Path, metavar="DIR", help="a new folder, or an .xlsx file")
    template.add_argument(
        "--days", action="store_true", help="with orders for many days, for lrp design"
    )
    convert = command("convert", "write an instance in another format", "samples/clrp-30 data.xlsx")
    _add_reading(convert)
    convert.add_argument("target", type=Path, help="a file, or a folder for CSV files")
    convert.add_argument("--to", metavar="FORMAT", help="by default told from the extension")
    generate = command(
        "generate", "write a random instance, or a set of them", "clrp --customers 100 --out a.json"
    )
    generate.add_argument("problem", help="such as clrp, lrph, mdvrp, hfvrp, cvrp or lrptw")
    for name, control in CONTROLS.items():
        generate.add_argument(
            f"--{name.replace('_', '-')}", type=_numbers, metavar="X[,X...]", help=control.help
        )
    generate.add_argument(
        "--out",
        type=Path,
        required=True,
        metavar="PATH",
        help="a file; for several values, a folder",
    )


def _add_bench(command: _Command) -> None:
    bench = command("bench", "measure speed and robustness on this machine", "moves")
    measures = ["moves", "blocks", "scale", "compiling", "reading", "lab", "relations", "roads"]
    bench.add_argument("what", nargs="?", default="moves", choices=measures)
    bench.add_argument("--pairs", type=int, help="how many to solve for relations (default: 200)")
    bench.add_argument("--seed", type=int, help="of the first of those pairs (default: 0)")

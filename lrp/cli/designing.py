"""`lrp design`: makes a study, prints its summary, and writes its files."""

import sys
import time
from argparse import Namespace
from dataclasses import replace
from pathlib import Path

from lrp.cli.inputs import inputs_of, reading_flags, restricted, would_be_read
from lrp.cli.main import DONE, NO_RESULT
from lrp.cli.summary import describe
from lrp.designing.question import Question
from lrp.designing.report.files import check_extension, save_study, writing_seconds
from lrp.designing.report.tables import Tables
from lrp.designing.report.wording import Wording
from lrp.designing.result import Study
from lrp.designing.study import conduct
from lrp.formats.named.catalogue import read_with
from lrp.formats.saving import check_target
from lrp.formats.tables.options import Options
from lrp.model.errors import InputError, SolverError
from lrp.showing.table import Table, printable
from lrp.showing.terminal import as_text
from lrp.showing.wording import counted
from lrp.toolkit.signals import deferred_signals, sigterm_as_ctrl_c


def design(arguments: Namespace) -> int:
    """Choose a network. The exit status says whether the best one serves every day."""
    began = time.monotonic()
    question = Question(
        today=arguments.today,
        alternatives=arguments.alternatives,
        growth=arguments.growth,
        seed=arguments.seed,
        time_limit=arguments.time_limit,
        effort=arguments.effort,
        workers=arguments.workers,
        settings=arguments.overrides,
    )
    for path in arguments.out:
        _check_output(path, arguments)
    options = Options(**reading_flags(arguments), many_days=True)
    period = read_with(arguments.instance, options).period
    period = replace(period, base=restricted(period.base, arguments))
    print(describe(period.base))
    stops = sum(len(day.customers) for day in period.days)
    if stops:
        print(f"  {counted(len(period.days), 'day')} with {counted(stops, 'stop')}", flush=True)
    try:
        with sigterm_as_ctrl_c():
            reserve = writing_seconds(arguments.out, stops)
            study = conduct(period, question, began=began, quiet=False, reserve=reserve)
    except KeyboardInterrupt:
        print(
            "\nThe finished runs are stored; repeat the command to go on.", end="", file=sys.stderr
        )
        raise
    except SolverError as error:
        print(f"error: {error}", file=sys.stderr)
        return NO_RESULT
    print(_summary(study), flush=True)
    _write(study, arguments.out)
    return NO_RESULT if study.networks["unserved_days"][0] else DONE


def _write(study: Study, paths: list[Path]) -> None:
    """Write each file. One that fails does not keep the others from being written."""
    problems = []
    for path in paths:
        try:
            with deferred_signals():
                save_study(study, path)
            print(f"Wrote {path}", flush=True)
        except InputError as error:
            problems.append(str(error))
    if problems:
        raise InputError("\n  ".join(problems))


def _check_output(path: Path, arguments: Namespace) -> None:
    check_extension(path)
    check_target(path, inputs_of(arguments))
    if would_be_read(path, arguments):
        raise InputError(f"{path} would be read as a table of the study; choose another name")


def _summary(study: Study) -> str:
    words = Wording(study)
    tables = Tables(study)
    parts: list[list[str] | Table] = [
        words.recommendation(),
        tables.costs(),
        tables.networks(),
        words.sampling(),
        words.holding(),
        tables.unserved_by_the_best(),
        tables.depots(),
        tables.vehicles(),
        words.today(),
        words.growth(),
    ]
    lines: list[str] = []
    for part in filter(len, parts):
        lines.append("")
        lines += [as_text(part)] if isinstance(part, Table) else map(printable, part)
    return "\n".join([*lines, ""])

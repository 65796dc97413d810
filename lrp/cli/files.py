"""`lrp template` and `lrp convert`, and the reading of an instance that all commands share."""

import re
import sys
from argparse import Namespace
from dataclasses import replace
from pathlib import Path
from typing import Any

from lrp.cli.main import DONE
from lrp.formats.converting import files_for, format_of, losses
from lrp.formats.reading import instance_files
from lrp.formats.saving import check_target, render_csv, save_all
from lrp.formats.tables.writing.template import template_tables
from lrp.formats.tables.writing.workbook import render_workbook
from lrp.lab.data.reader import Reader
from lrp.model.errors import InputError
from lrp.model.instance import Instance, forced
from lrp.solving.variant import ProblemVariant


def instance_of(arguments: Namespace) -> Instance:
    return instance_and_variant(arguments)[0]


def instance_and_variant(arguments: Namespace) -> tuple[Instance, ProblemVariant | None]:
    """The instance, and the user's variant of the problem if --problem names one."""
    problem = getattr(arguments, "problem", None)
    instance, variant = Reader().read(
        arguments.instance, problem=problem, **reading_flags(arguments)
    )
    return restricted(instance, arguments), variant


def reading_flags(arguments: Namespace) -> dict[str, Any]:
    """The flags that say how to read the data, by their names in `lrp.read`."""
    names = ("rounding", "encoding", "ignore", "keep", "days_per_year")
    return {name: getattr(arguments, name) for name in names} | {"columns": arguments.column}


def restricted(instance: Instance, arguments: Namespace) -> Instance:
    """The instance with what --open, --close and --depots say."""
    instance = forced(instance, arguments.open, arguments.close)
    return (
        instance
        if arguments.depots is None
        else replace(instance, **_depot_limit(arguments.depots))
    )


def _depot_limit(text: str) -> dict[str, Any]:
    """3 is exactly three, 2..4 a range, and ..4 or 2.. a range with one end."""
    found = re.fullmatch(r"(\d{1,6})?\s*(?:(\.\.|-)\s*(\d{1,6})?)?", text.strip())
    if found and (found[1] or (found[3] and found[2] == "..")):
        least, most = found[1] or 0, found[3] if found[2] else found[1]
        if most is None or int(most) >= max(1, int(least)):
            return {"min_depots": int(least), "max_depots": most and int(most)}
    raise InputError(
        f"--depots is '{text}'; write a number such as 3, or a range such as 2..4 or ..4"
    )


def inputs_of(arguments: Namespace) -> list[Path]:
    """The files that an output must not replace."""
    source = Path(arguments.instance).expanduser()
    return instance_files(source) if source.is_dir() else [source]


def template(arguments: Namespace) -> int:
    target, tables = arguments.target, template_tables(arguments.days)
    files: dict[Path, str | bytes] = (
        {target: render_workbook(tables)}
        if target.suffix.lower() == ".xlsx"
        else {target / f"{name}.csv": render_csv(rows) for name, rows in tables.items()}
    )
    for path in files:
        if path.exists():
            raise InputError(f"{path} exists already; choose another place for the template")
        check_target(path, [])
    save_all(files)
    command = f"design {target} --out study.html" if arguments.days else f"solve {target}"
    print(f"Wrote {', '.join(map(str, files))}. Fill in your own rows, then run: lrp {command}")
    return DONE


def convert(arguments: Namespace) -> int:
    instance, target = instance_of(arguments), arguments.target
    files = files_for(instance, target, form := format_of(target, arguments.to, "--to"))
    for path in files:
        check_target(path, inputs_of(arguments))
    lost = losses(instance, form)
    save_all(files)
    print(f"Wrote {target} in the {form} format." + ("" if lost else " Nothing was lost."))
    for loss in lost:
        print(f"warning: lost in the {form} format: {loss}", file=sys.stderr)
    return DONE

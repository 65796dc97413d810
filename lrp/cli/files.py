"""`lrp template` and `lrp convert`, which write an instance's files."""

import sys
from argparse import Namespace
from pathlib import Path

from lrp.cli.inputs import inputs_of, instance_and_variant
from lrp.cli.main import DONE
from lrp.formats.converting import files_for, format_of, losses
from lrp.formats.saving import check_target, render_csv, save_all
from lrp.formats.tables.writing.template import template_tables
from lrp.formats.tables.writing.workbook import render_workbook
from lrp.model.errors import InputError


def template(arguments: Namespace) -> int:
    """Write example tables into a folder or a workbook. No file is ever replaced."""
    target = arguments.target
    tables = template_tables(arguments.days)
    files: dict[Path, str | bytes]
    if target.suffix.lower() == ".xlsx":
        files = {target: render_workbook(tables)}
    else:
        files = {target / f"{name}.csv": render_csv(rows) for name, rows in tables.items()}
    for path in files:
        if path.exists():
            raise InputError(f"{path} exists already; choose another place for the template")
        check_target(path, [])
    save_all(files)
    command = f"design {target} --out study.html" if arguments.days else f"solve {target}"
    print(f"Wrote {', '.join(map(str, files))}. Fill in your own rows, then run: lrp {command}")
    return DONE


def convert(arguments: Namespace) -> int:
    """Write the instance in another format, and warn of what that format loses."""
    instance, _ = instance_and_variant(arguments)
    target = arguments.target
    form = format_of(target, arguments.to, "--to")
    files = files_for(instance, target, form)
    for path in files:
        check_target(path, inputs_of(arguments))
    lost = losses(instance, form)
    save_all(files)
    wrote = f"Wrote {target} in the {form} format."
    print(wrote if lost else f"{wrote} Nothing was lost.")
    for loss in lost:
        print(f"warning: lost in the {form} format: {loss}", file=sys.stderr)
    return DONE

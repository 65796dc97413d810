"""`lrp template` and `lrp convert`, and the reading of an instance that all commands share."""

import sys
from argparse import Namespace
from pathlib import Path

from lrp.cli.main import DONE
from lrp.formats.converting import BY_SUFFIX, WRITERS, losses, render_instance
from lrp.formats.reading import instance_files
from lrp.formats.saving import check_target, save_all
from lrp.lab.data.catalogue import read
from lrp.model.errors import InputError
from lrp.model.instance import Instance
from lrp.model.items import Customer, Depot, VehicleType
from lrp.model.travel import GREAT_CIRCLE


def instance_of(arguments: Namespace) -> Instance:
    instance = read(
        arguments.instance,
        rounding=arguments.rounding,
        encoding=arguments.encoding,
        ignore=arguments.ignore,
        columns=arguments.column,
        days_per_year=arguments.days_per_year,
    )
    for depot in set(arguments.open) & set(arguments.close):
        raise InputError(f"depot '{depot}' is forced both open and closed")
    states = dict.fromkeys(arguments.open, "open") | dict.fromkeys(arguments.close, "closed")
    return instance.forcing(states) if states else instance


def inputs_of(arguments: Namespace) -> list[Path]:
    """The files that an output must not replace."""
    source = Path(arguments.instance).expanduser()
    return instance_files(source) if source.is_dir() else [source]


def _example() -> Instance:
    depots = [
        Depot(-1.26, 51.75, 3000, 150, id="Oxford"),
        Depot(-0.97, 51.45, 3000, 180, id="Reading"),
        Depot(-1.78, 51.56, 2000, 90, max_routes=2, id="Swindon"),
    ]
    towns = [
        ("Abingdon", 51.67, -1.28, 14),
        ("Banbury", 52.06, -1.34, 22),
        ("Bicester", 51.90, -1.15, 12),
        ("Cirencester", 51.72, -1.97, 18),
        ("Didcot", 51.61, -1.24, 9),
        ("Faringdon", 51.66, -1.59, 7),
        ("Marlborough", 51.42, -1.73, 16),
        ("Newbury", 51.40, -1.32, 25),
        ("Thame", 51.75, -0.98, 11),
        ("Witney", 51.79, -1.49, 15),
    ]
    customers = [Customer(lon, lat, 25 * demand, 0.25, name) for name, lat, lon, demand in towns]
    fleet = [
        VehicleType(1000, 30, 0.8, 4, 4, "van", speed=45),
        VehicleType(2000, 60, 1.2, 1, 8, "lorry", speed=40, depot="Oxford"),
    ]
    units = {"load": "kg", "distance": "km", "time": "h"}
    return Instance(depots, customers, fleet, GREAT_CIRCLE, units=units)


def template(arguments: Namespace) -> int:
    target = arguments.target
    files = render_instance(
        _example(), target, "xlsx" if target.suffix.lower() == ".xlsx" else "csv"
    )
    for path in files:
        if path.exists():
            raise InputError(f"{path} exists already; choose another place for the template")
        check_target(path, [])
    save_all(files)
    print(
        f"Wrote {', '.join(map(str, files))}. Fill in your own rows, then run: lrp solve {target}"
    )
    return DONE


def convert(arguments: Namespace) -> int:
    instance, target = instance_of(arguments), arguments.target
    if not (form := arguments.to or BY_SUFFIX.get(target.suffix.lower())):
        raise InputError(
            f"{target}: the extension names no format; add --to with one of {', '.join(WRITERS)}"
        )
    files = render_instance(instance, target, form)
    for path in files:
        check_target(path, inputs_of(arguments))
    if target.is_dir():
        for stale in set(instance_files(target)) - set(files):
            raise InputError(
                f"{stale} would become part of the new instance; choose an empty folder"
            )
    lost = losses(instance, form)
    save_all(files)
    print(f"Wrote {target} in the {form} format." + ("" if lost else " Nothing was lost."))
    for loss in lost:
        print(f"warning: lost in the {form} format: {loss}", file=sys.stderr)
    return DONE

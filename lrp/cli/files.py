"""`lrp template` and `lrp convert`, and the reading of an instance that all commands share."""

import re
import sys
from argparse import Namespace
from dataclasses import replace
from pathlib import Path
from typing import Any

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
    instance = instance.forcing(states) if states else instance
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


def _example() -> Instance:
    depots = [
        Depot(-1.26, 51.75, 3000, 150, id="Oxford"),
        Depot(-0.97, 51.45, 3000, 180, id="Reading"),
        Depot(-1.78, 51.56, 2000, 90, max_routes=2, id="Swindon"),
    ]
    towns = [  # with the kilograms, the pallets and the window of each
        ("Abingdon", 51.67, -1.28, 350, 1, 8, 10),
        ("Banbury", 52.06, -1.34, 550, 2, 9, 12),
        ("Bicester", 51.90, -1.15, 300, 1, 0, None),
        ("Cirencester", 51.72, -1.97, 450, 2, 8, 11.5),
        ("Didcot", 51.61, -1.24, 225, 1, 0, None),
        ("Faringdon", 51.66, -1.59, 175, 1, 10, 14),
        ("Marlborough", 51.42, -1.73, 400, 2, 0, None),
        ("Newbury", 51.40, -1.32, 625, 3, 7.5, 9.5),
        ("Thame", 51.75, -0.98, 275, 1, 13, 16),
        ("Witney", 51.79, -1.49, 375, 2, 0, None),
    ]
    customers = [
        Customer(lon, lat, kilos, 0.25, name, demand_2=pallets, window_start=start, window_end=end)
        for name, lat, lon, kilos, pallets, start, end in towns
    ]
    fleet = [
        VehicleType(1000, 30, 0.8, 4, 4, "van", speed=45, capacity_2=4, shift_start=7),
        VehicleType(
            2000, 60, 1.2, 1, 8, "lorry", speed=40, depot="Oxford", capacity_2=10, shift_start=6
        ),
    ]
    units = {"load": "kg", "load_2": "pallets", "distance": "km", "time": "h", "clock": "h:mm"}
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

"""The saved reply of a routing service, for the depots and then the customers."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from lrp.formats.tables.matrices.snapping import check_points
from lrp.formats.tables.numbers.amounts import Amounts
from lrp.formats.tables.units import KM, LENGTH, parse_unit
from lrp.model.errors import InputError

Reply = dict[str, Any]
_LONGEST_ERROR = 300  # characters
_NOISE = 1  # metres or seconds by which a service may go below zero for places at one spot


class Service(NamedTuple):
    """What differs between the services. All give times in seconds."""

    name: str
    fits: Callable[[Reply], bool]
    durations: str  # the key of the table of times
    unit: str  # of distance, unless the reply states another
    unit_at: tuple[str, ...] = ()  # the keys that lead to the unit that it states
    snap: str = ""  # the key of the metres by which a point was moved to a road
    asking: str = "them"  # what to ask for, to get the distances too


SERVICES = (
    Service(
        name="Valhalla",
        fits=lambda reply: "sources_to_targets" in reply,
        durations="durations",
        unit="km",
        unit_at=("units",),
    ),
    Service(
        name="GraphHopper",
        fits=lambda reply: bool(reply.keys() & {"times", "info", "weights"}) and _has_table(reply),
        durations="times",
        unit="m",
        asking="out_array=distances",
    ),
    Service(
        name="openrouteservice",
        fits=lambda reply: "metadata" in reply and "code" not in reply and _has_table(reply),
        durations="durations",
        unit="m",
        unit_at=("metadata", "query", "units"),
        snap="snapped_distance",
        asking="the metric distance",
    ),
    Service(
        name="OSRM",
        fits=lambda reply: "code" in reply or _has_table(reply),
        durations="durations",
        unit="m",
        snap="distance",
        asking="annotations=distance,duration",
    ),
)


def _has_table(content: Reply) -> bool:
    return any(isinstance(content.get(key), list) for key in ("distances", "durations", "times"))


def service_of(content: Reply) -> Service | None:
    """The service that this JSON object is a reply of, if any."""
    fitting = (service for service in SERVICES if service.fits(_unwrapped(content)))
    return None if "vehicle_types" in content else next(fitting, None)


def error_in(content: Reply) -> str | None:
    """What a service has said in place of a table; None if this is no such reply."""
    if content.get("code", "Ok") != "Ok":
        return f"{content['code']}: {content.get('message', 'no table')}"
    if _has_table(_unwrapped(content)) or "sources_to_targets" in content:
        return None
    said = content.get("error") or content.get("message")
    said = said.get("message", said) if isinstance(said, dict) else said
    return str(said)[:_LONGEST_ERROR] if said else None


def asking(content: Reply) -> str:
    """The advice on how to get distances from the service of this reply."""
    service = service_of(content)
    assert service
    return f"ask {service.name} for {service.asking}"


def _pairs(cells: Any, names: Sequence[str]) -> str:
    """Name the first of some cells, each a row and a column, and count the others."""
    try:
        start, end = cells[0]
        first = f"'{names[start]}' to '{names[end]}'"
    except (TypeError, ValueError, LookupError):
        return "some pairs"
    return f"{first} and {len(cells) - 1:,} more" if len(cells) > 1 else first


def _unwrapped(content: Reply) -> Reply:
    """With the tables at the top, where GraphHopper's batches and Valhalla have them lower."""
    inner = content.get("sources_to_targets", content.get("solution"))
    return content | inner if isinstance(inner, dict) else content


def read_reply(
    content: Reply, path: Path, names: Sequence[str], points: np.ndarray | None
) -> dict[str, Amounts]:
    """The tables, in km and seconds. `points` has each place's longitude and latitude, if known."""
    service = service_of(content)
    assert service
    content = _unwrapped(content)
    if estimated := content.get("fallback_speed_cells"):
        raise InputError(
            f"{service.name} found no road for {_pairs(estimated, names)}, and has put straight "
            "lines there (fallback_speed_cells); ask again without fallback_speed"
        )
    rows = content.get("sources_to_targets")
    if isinstance(rows, list):
        content = content | _valhalla_tables(rows)
    keys = {"distances": "distances", "durations": service.durations}
    tables = {
        name: _matrix(content[key], key, service, names)
        for name, key in keys.items()
        if key in content
    }
    if not tables:
        raise InputError(f"this reply of {service.name} holds no table; ask its table service")
    for side in ("sources", "destinations", "targets"):
        check_points(content.get(side), service.snap, names, points)
    if len(names) > 2 and not any(table.any() for table in tables.values()):
        raise InputError(
            f"every cell is 0, so {service.name} put all places at one spot; check whether it "
            "was given lat,lon where it takes lon,lat"
        )

    found = {}
    for name, matrix in tables.items():
        metres = _metres(content, service) if name == "distances" else 1
        matrix[(matrix < 0) & (matrix * metres > -_NOISE)] = 0
        if (matrix < 0).any():
            start, end = np.argwhere(matrix < 0)[0]
            raise InputError(
                f"the {name[:-1]} from '{names[start]}' to '{names[end]}' is {matrix[start, end]:g}"
                "; write 0 if they are at one spot, or null if there is no road"
            )
        is_length = name == "distances"
        values = matrix / (1000 / metres) if is_length else matrix
        found[name] = Amounts(str(path), name, values, [KM if is_length else parse_unit("s")])
    return found


def _valhalla_tables(rows: list[Any]) -> Reply:
    """Its longer form has an object for each pair."""
    try:
        keys = {"distances": "distance", "durations": "time"}
        return {name: [[cell[key] for cell in row] for row in rows] for name, key in keys.items()}
    except (TypeError, KeyError):
        raise InputError("'sources_to_targets' must be rows of distances and times") from None


def _matrix(rows: Any, key: str, service: Service, names: Sequence[str]) -> np.ndarray:
    try:
        matrix = np.array(rows, dtype=float)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"'{key}' must be a list of rows of numbers") from None
    if matrix.shape != (len(names), len(names)):
        raise InputError(
            f"'{key}' has the shape {matrix.shape}, for {len(names)} places; ask {service.name} "
            "for all depots and then all customers, in the order of their tables"
        )
    return matrix


def _metres(content: Reply, service: Service) -> float:
    """The metres in one unit of the reply's distances."""
    stated: Any = content
    for key in service.unit_at:
        stated = stated.get(key) if isinstance(stated, dict) else None
    unit = parse_unit(str(stated) if service.unit_at and stated else service.unit)
    if not unit or unit.kind != LENGTH:
        raise InputError(f"the unit '{stated}' is no unit of distance")
    return 1000 * unit.size

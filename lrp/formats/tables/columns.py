"""The columns of a user's tables, under the names that people give them."""

import re
import unicodedata
from collections.abc import Iterable

from lrp.model.errors import InputError

_PLACE = {
    "x": "x xcoord xcoordinate coordx easting",
    "y": "y ycoord ycoordinate coordy northing",
    "lat": "lat latitude latitud",
    "lon": "lon lng long longitude longitud",
}
# A column's spellings without case, spaces or punctuation. The first of an id's that occurs wins.
SPELLINGS = {
    "customers": {
        "id": "id customerid clientid customer client code name customername",
        **_PLACE,
        "demand": "demand demands demanda quantity qty load",
        "service_time": "servicetime service serviceduration",
    },
    "depots": {
        "id": "id depotid warehouseid depot warehouse site code name depotname",
        **_PLACE,
        "capacity": "capacity cap capacidad depotcapacity maxcapacity",
        "opening_cost": "openingcost openingcosts opencost fixedcost setupcost cost",
        "max_routes": "maxroutes maximumroutes routelimit maxvehicles",
        "force": "force forced",
    },
    "vehicles": {
        "id": "id vehicleid vehicle vehicletype type code name",
        "capacity": "capacity cap capacidad vehiclecapacity maxload payload",
        "fixed_cost": "fixedcost fixedcosts cost vehiclecost",
        "cost_per_distance": "costperdistance costperkm costkm variablecost distancecost",
        "count": "count number quantity qty available numvehicles",
        "max_duration": "maxduration maximumduration durationlimit duration",
    },
}
_UNMODELLED = {
    "time windows": "timewindow timewindows twearly twlate twstart twend readytime duedate duetime "
    "earliest latest timewindowstart timewindowend windowstart windowend",
    "pickups": "pickup pickups backhaul",
}


def plain(header: str) -> str:
    """Letters and digits only, in lower case, without accents or a unit in brackets."""
    bare = re.sub(r"[(\[][^)\]]*[)\]]", "", header[:200])
    return re.sub(r"[^a-z0-9]", "", unicodedata.normalize("NFKD", bare).lower())


def column_name(header: str, table: str) -> str | None:
    spelling = plain(header)
    return next((n for n, known in SPELLINGS[table].items() if spelling in known.split()), None)


def refuse_unmodelled(headers: Iterable[str]) -> None:
    """Skipping such a column would give a plan that breaks it."""
    for header in headers:
        for feature, spellings in _UNMODELLED.items():
            if plain(header) in spellings.split():
                raise InputError(f"'{header}' gives {feature}, which are not modelled; remove it")

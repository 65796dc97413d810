"""The columns of a user's tables, under the names that people give them."""

import re
import unicodedata
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

from lrp.formats.numerals import in_ascii
from lrp.formats.tables import units
from lrp.formats.tables.units import LENGTH, MASS, TIME, VOLUME, Unit
from lrp.model.fields import LOAD_KINDS, Field, Part, Values
from lrp.model.items import FIELDS

PART_OF: dict[str, Part] = {
    "customers": "customers",
    "depots": "depots",
    "vehicles": "vehicle_types",
}
_PLACE = {
    "x": "x xcoord xcoordinate coordx easting",
    "y": "y ycoord ycoordinate coordy northing",
    "lat": "lat latitude latitud",
    "lon": "lon lng long longitude longitud",
}
# A name with a comma is that of a column whose cells hold both fields, such as 08:00-12:00.
_WINDOW = {
    "window_start": "windowstart timewindowstart twstart twearly windowfrom windowopen readytime "
    "earliest earliesttime open opens opentime openingtime deliveryfrom",
    "window_end": "windowend timewindowend twend twlate windowto windowclose duetime duedate "
    "latest latesttime close closes closetime closingtime deliveryuntil deliveryto",
    "window_start,window_end": "window timewindow deliverywindow tw slot timeslot openinghours",
}
SPANS = {"window": "window_start,window_end", "shift": "shift_start,shift_end"}
# An id of one vehicle, not of a type.
PLATES = "plate numberplate licenseplate licenceplate platenumber registration reg regno rego "
PLATES += "registrationnumber placa matricula vin fleetnumber fleetno vehiclenumber vehicleno "
PLATES += "trucknumber truckno unitnumber"
# A column's spellings without case, spaces or punctuation. The first of an id's that occurs wins.
_SYNONYMS = {
    "customers": {
        "id": "id customerid clientid customer client code name customername",
        **_PLACE,
        "demand": "demand demands demanda quantity qty load weight mass peso volume pallets",
        "service_time": "servicetime service serviceduration unloadingtime unloadtime stoptime "
        "dwelltime handlingtime duration",
        "pickup": "pickup pickups collection collect backhaul pickupquantity pickupqty "
        "pickupweight pickupvolume pickuppallets",
        **_WINDOW,
        "release_time": "releasetime releasedate orderready",
        "allowed_vehicles": "allowedvehicles allowedvehicle allowedvehicletypes",
        "allowed_depots": "alloweddepots alloweddepot",
        "skip_cost": "skipcost prize droppenalty",
    },
    "depots": {
        "id": "id depotid warehouseid depot warehouse site code name depotname",
        **_PLACE,
        "capacity": "capacity cap capacidad depotcapacity maxcapacity",
        "opening_cost": "openingcost openingcosts opencost fixedcost setupcost cost",
        "max_routes": "maxroutes maximumroutes routelimit maxvehicles",
        "force": "force forced",
        **_WINDOW,
        "handling_cost": "handlingcost handlingcosts costperunit",
    },
    "vehicles": {
        "id": f"id {PLATES} vehicleid vehicle vehicletype type code name",
        "capacity": "capacity cap capacidad vehiclecapacity maxload payload maxweight "
        "weightcapacity maxvolume volumecapacity maxpallets",
        "fixed_cost": "fixedcost fixedcosts cost vehiclecost",
        "cost_per_distance": "costperdistance costperkm costkm costpermile variablecost "
        "distancecost rate",
        "count": "count number quantity qty available numvehicles numberofvehicles",
        "max_duration": "maxduration maximumduration durationlimit duration maxtime shift "
        "shiftlength shiftduration maxshift workingtime maxrouteduration",
        "speed": "speed averagespeed avgspeed velocidad",
        "max_distance": "maxdistance maximumdistance distancelimit range maxrange maxroutelength",
        "depot": "depot homedepot home base depotid basedepot startdepot warehouse",
        "return_to_depot": "returntodepot return returns roundtrip",
        "shift_start": "shiftstart starttime earlieststart earliestdeparture availablefrom",
        "shift_end": "shiftend endtime latestend latestreturn availableuntil",
        "shift_start,shift_end": "shifttimes shiftwindow timewindow",
        "cost_per_hour": "costperhour costhour hourlycost hourlyrate hourlywage",
        "max_trips": "maxtrips maximumtrips trips tripsperday",
        "reload_time": "reloadtime turnaroundtime",
    },
}
# Every declared field is a column, at least under its own name.
SPELLINGS = {
    table: _SYNONYMS[table]
    | {name: name.replace("_", "") for name in FIELDS[part] if name not in _SYNONYMS[table]}
    for table, part in PART_OF.items()
}

# The tables of many days. An order may have a customer's loads, service time and window.
_DATE = {"date": "date day deliverydate deliveryday shipdate orderdate datum fecha"}
SPELLINGS["days"] = _DATE | {"weight": "weight days count numberofdays frequency"}
SPELLINGS["orders"] = {
    **_DATE,
    "customer": "customer customerid client clientid customercode customerno customernumber "
    "customername cliente kunde",
    **{
        name: spellings
        for name, spellings in SPELLINGS["customers"].items()
        if name.startswith(("demand", "pickup", "service_time", "window"))
    },
}


def columns_with(wanted: Callable[[Field], bool]) -> tuple[str, ...]:
    """The names of the fields, of any table, that are wanted."""
    fields = (each for part in PART_OF.values() for each in FIELDS[part].values())
    return tuple(dict.fromkeys(each.name for each in fields if wanted(each)))


TEXTS = (*columns_with(lambda field: not field.is_numeric), "date", "customer")
LIMITS = columns_with(lambda field: field.values in (Values.LIMIT, Values.COUNT))
CLOCKS = columns_with(lambda field: field.unit == "clock")
TIMES = (*columns_with(lambda field: field.unit == "time"), *CLOCKS)
LOADS = columns_with(lambda field: str(field.unit).removeprefix("load") in LOAD_KINDS)
# A vehicle's fixed cost for a week, a month or a year. It is no field of the model.
OWNERSHIP = "ownership_cost"
COSTS = (
    *columns_with(lambda field: field.unit in ("cost", "rate", "time_rate", "load_rate")),
    OWNERSHIP,
)
UNITLESS = (
    "lat",
    "lon",
    "weight",
    *columns_with(lambda field: field.is_numeric and not field.unit),
)
_IMPLIED = {"costperkm": "per km", "costkm": "per km", "costpermile": "per mile"}
_IMPLIED |= {"pallets": "pallets", "maxpallets": "pallets", "pickuppallets": "pallets"}
_LOAD_KINDS = {"weight": MASS, "mass": MASS, "peso": MASS, "volume": VOLUME}
# A load with words that add nothing to it, such as "maximum truck capacity".
_QUALIFIED = re.compile(
    "(?:max|maximum|total|vehicle|truck|van|lorry|depot|warehouse|site|customer|order|load)*"
    "(capacity|demand|quantity|qty)(?:max)?"
)
_LIMIT_OF = {MASS: "capacity", VOLUME: "capacity", LENGTH: "max_distance", TIME: "max_duration"}
_REMARKS = (
    r"optional|required|max|maximum|total|approx|avg|average|deg|degrees|decimal|wgs ?84|°|-|"
)
_BRACKET = re.compile(r"[(\[]([^)\]]*)[)\]]")


class Heading(NamedTuple):
    title: str
    name: str | None  # of the column that it gives
    spelling: str
    remark: str  # what stands for its unit, known or not
    unit: Unit | None
    named: bool = False  # whether the user has said what it means

    @property
    def load_kind(self) -> str | None:
        """Mass or volume, if the name says so."""
        return next((kind for word, kind in _LOAD_KINDS.items() if word in self.spelling), None)


def plain(header: str) -> str:
    """Letters and digits only, in lower case, without accents or a unit in brackets."""
    return "".join(words(_BRACKET.sub("", in_ascii(header[:200]))))


def words(text: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text[:200])
    bare = "".join(c for c in unicodedata.normalize("NFKD", spaced) if not unicodedata.combining(c))
    return re.findall(r"[a-z0-9]+", bare.lower())


def names_title(name: str, title: str) -> bool:
    """Whether the user means this title by `name`, which may leave out a unit in brackets."""
    own = {"".join(words(title)), plain(title), title.casefold()} - {""}
    return bool({"".join(words(name)), name.casefold()} & own)


def readings(title: str) -> list[tuple[str, str]]:
    """Each way to take a title as a name and a unit, the longest name first."""
    title = in_ascii(title[:200])
    remarks = [
        r.strip() for r in _BRACKET.findall(title) if not re.fullmatch(_REMARKS, r.strip(), re.I)
    ]
    bare, remark = _BRACKET.sub("", title).strip(), " ".join(dict.fromkeys(remarks))
    cuts = [cut.start() for cut in re.finditer(r"^|[\W_]|(?<=[a-z])(?=[A-Z])", bare)]
    ends = [(bare[:cut], " ".join(bare[cut:].lstrip(" _,-").split())) for cut in cuts[::-1]]
    ends = [
        (name, f"{remark} {re.sub('(?<=[a-z])(?=[A-Z])', ' ', end)}".strip())
        for name, end in ends
        if end
    ]
    found = [(plain(name), end) for name, end in ends if units.parse_unit(end)]
    whole = plain(bare), remark
    return [*(each for each in found if each[0] == whole[0]), whole, *found]


@lru_cache(4096)
def heading(title: str, table: str) -> Heading:
    for spelling, remark in readings(title):
        own, implied = units.parse_unit(remark), _IMPLIED.get(spelling, "")
        if implied and (not own or ("per" in implied and not own.per)):
            remark = f"{remark} {implied}".strip()
        unit = units.parse_unit(remark)
        name = _name(spelling, unit, table)
        if name and (name not in TEXTS or spelling == plain(title)):
            return Heading(title, name, spelling, remark, unit)
    return Heading(title, None, plain(title), "", None)


def _name(spelling: str, unit: Unit | None, table: str) -> str | None:
    name = next((n for n, known in SPELLINGS[table].items() if spelling in known.split()), None)
    if not name and (bare := _QUALIFIED.fullmatch(spelling)):
        name = next((n for n in LOADS if bare[1] in SPELLINGS[table].get(n, "").split()), None)
    if not unit:
        return None if spelling == "rate" else name
    if table == "vehicles" and unit.kind == units.MONEY and unit.per and unit.per.kind == LENGTH:
        return "cost_per_distance" if name == "fixed_cost" or spelling in ("", "price") else name
    if table == "vehicles" and unit.kind == units.MONEY and unit.per and unit.per.kind == TIME:
        hourly = unit.per.label != "day" and spelling in ("cost", "rate", "price", "wage")
        return "cost_per_hour" if hourly else name
    if table == "depots" and spelling == "cost" and unit.per and unit.per.kind in (MASS, VOLUME):
        return "handling_cost"
    if table == "vehicles" and spelling in ("max", "maximum") and not unit.per:
        return _LIMIT_OF.get(unit.kind)
    if (
        table in ("customers", "orders")
        and not spelling
        and unit.kind in (MASS, VOLUME)
        and len(unit.label) > 1
    ):
        return "demand"
    return name


def column_name(header: str, table: str) -> str | None:
    return heading(header, table).name

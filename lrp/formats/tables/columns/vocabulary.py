"""The names that people give to columns. A column that has none of them is asked about."""

import re
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

from lrp.formats.tables import units
from lrp.formats.tables.units import LENGTH, MASS, MONEY, TIME, VOLUME, Unit
from lrp.formats.tables.words import BRACKET, plain, words
from lrp.model.fields import LOAD_KINDS, Field, Part, Values
from lrp.model.items import FIELDS

PART_OF: dict[str, Part] = {
    "customers": "customers",
    "depots": "depots",
    "vehicles": "vehicle_types",
}
# A meaning with a comma is that of a column whose cells hold both fields, such as 08:00-12:00.
SPANS = {"window": "window_start,window_end", "shift": "shift_start,shift_end"}
BOTH_AXES = ("lat,lon", "lon,lat", "x,y")
OWNERSHIP = "ownership_cost"  # a vehicle's fixed cost for a week or longer; no field of the model
_PLACE = {
    "x": "x xcoord xcoordinate coordx easting",
    "y": "y ycoord ycoordinate coordy northing",
    "lat": "lat latitude latitud",
    "lon": "lon lng long longitude longitud",
    **dict.fromkeys(BOTH_AXES, ""),
}
_WINDOW = {
    "window_start": "windowstart timewindowstart twstart twearly windowfrom windowopen readytime "
    "earliest earliesttime open opens opentime openingtime deliveryfrom",
    "window_end": "windowend timewindowend twend twlate windowto windowclose duetime duedate "
    "latest latesttime close closes closetime closingtime deliveryuntil deliveryto",
    SPANS["window"]: "window timewindow deliverywindow tw slot timeslot openinghours windows "
    "timewindows deliverywindows",
}
# Each meaning's spellings, without case, spaces or punctuation. The earlier has the better claim.
_SYNONYMS = {
    "customers": {
        "id": "id customerid clientid customerno customernumber customercode customer client code "
        "name customername",
        **_PLACE,
        "demand": "demand demands demanda quantity qty load weight mass peso volume pallets "
        "grossweight totalweight orderweight",
        # It is the unit of each row's demand.
        "unit": "unit uom unitofmeasure weightunit weightuom quantityunit quantityuom demandunit",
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
        "id": "id vehicleid vehicle vehicletype type code name",
        # It is the id of one vehicle, and not of a type.
        "plate": "plate numberplate licenseplate licenceplate platenumber registration reg regno "
        "rego registrationnumber placa matricula vin fleetnumber fleetno vehiclenumber vehicleno "
        "trucknumber truckno unitnumber",
        "capacity": "capacity cap capacidad vehiclecapacity maxload payload maxweight "
        "weightcapacity maxvolume volumecapacity maxpallets",
        "fixed_cost": "fixedcost fixedcosts cost vehiclecost",
        "cost_per_distance": "costperdistance costperkm costkm costpermile variablecost "
        "distancecost",
        "count": "count quantity qty available numvehicles numberofvehicles",
        "max_duration": "maxduration maximumduration durationlimit duration maxtime shift "
        "shiftlength shiftduration maxshift workingtime maxrouteduration",
        "speed": "speed averagespeed avgspeed velocidad",
        "max_distance": "maxdistance maximumdistance distancelimit range maxrange maxroutelength",
        "depot": "depot homedepot home base depotid basedepot startdepot warehouse",
        "return_to_depot": "returntodepot return returns roundtrip",
        "shift_start": "shiftstart starttime earlieststart earliestdeparture availablefrom",
        "shift_end": "shiftend endtime latestend latestreturn availableuntil",
        SPANS["shift"]: "shifttimes shiftwindow timewindow",
        "cost_per_hour": "costperhour costhour hourlycost hourlyrate hourlywage",
        "max_trips": "maxtrips maximumtrips trips tripsperday",
        "reload_time": "reloadtime turnaroundtime",
        "break_after": "breakafter",
        "break_length": "breaklength breakduration",
    },
}
# Every declared field is a column, at least under its own name. Several windows stand in `window`.
SPELLINGS = {
    table: _SYNONYMS[table]
    | {
        name: name.replace("_", "")
        for name in FIELDS[part]
        if name not in (*_SYNONYMS[table], "windows")
    }
    for table, part in PART_OF.items()
}
_DATE = {"date": "date day deliverydate deliveryday shipdate orderdate datum fecha"}
SPELLINGS["days"] = _DATE | {"weight": "weight days count numberofdays frequency"}
SPELLINGS["orders"] = {
    **_DATE,
    "customer": "customer customerid client clientid customercode customerno customernumber "
    "cliente kunde customername",
    **{name: own for name, own in SPELLINGS["customers"].items() if name != "id"},
}
PAIRS = "pairs"  # the table of distances or durations that has a row for each pair of places
SPELLINGS[PAIRS] = {
    "from": "from origin source src start i inputid origen desde von tail",
    "to": "to destination dest dst target end j targetid destino hasta nach head",
    "distance": "",
    "duration": "",
}
# The fields that may differ between the orders of one customer. Its others are its own.
OF_AN_ORDER = ("date", "customer", "demand", "pickup", "unit", "service_time", "window")

# A descriptive title has a word of the first list, and otherwise only words that qualify it.
_ADDRESS = (
    "address street city town municipality postcode postal zip zipcode house suite district "
    "suburb village county province region country strasse straße plz ort"
)
_DESCRIPTIVE = (
    f"name names {_ADDRESS} phone telephone tel mobile fax email mail contact note notes "
    "comment comments remark remarks description instructions company"
)
_QUALIFIERS = (
    "e first last full short line code number no person business ship to shipping "
    "delivery billing post"
)
ANSWERS = dict.fromkeys(["yes", "y", "true", "1", "si", "sí", "ja", "oui", "wahr"], True)
ANSWERS |= dict.fromkeys(["no", "n", "false", "0", "nein", "non", "falsch"], False)
# Words of a column that says which rows count. They only shape the flag that a question offers.
COUNTING = ("open", "active", "enabled", "delivered", "done", "draft", "pending")
NOT_COUNTING = ("closed", "inactive", "disabled", "cancel", "cancelled", "canceled", "void")
_NOUNS = {
    "customers": "customer client account store",
    "depots": "depot site warehouse",
    "vehicles": "vehicle truck type",
    "orders": "customer client account store order product item",
}
_NAMES = (
    "name customername clientname companyname accountname storename depotname sitename "
    "warehousename"
)


def columns_with(wanted: Callable[[Field], bool]) -> tuple[str, ...]:
    """The names of the fields, of any table, that are wanted."""
    fields = (each for part in PART_OF.values() for each in FIELDS[part].values())
    return tuple(dict.fromkeys(each.name for each in fields if wanted(each)))


TEXTS = (*columns_with(lambda field: not field.is_numeric), "date", "customer", "plate", "unit")
LIMITS = columns_with(lambda field: field.values in (Values.LIMIT, Values.COUNT))
CLOCKS = columns_with(lambda field: field.unit == "clock")
TIMES = (*columns_with(lambda field: field.unit == "time"), *CLOCKS)
LOADS = columns_with(lambda field: str(field.unit).removeprefix("load") in LOAD_KINDS)
COSTS = (*columns_with(lambda f: f.unit in ("cost", "rate", "time_rate", "load_rate")), OWNERSHIP)
UNITLESS = ("lat", "lon", "weight", *columns_with(lambda f: f.is_numeric and not f.unit))
_IMPLIED = {"costperkm": "per km", "costkm": "per km", "costpermile": "per mile"}
_IMPLIED |= {"pallets": "pallets", "maxpallets": "pallets", "pickuppallets": "pallets"}
_KIND_OF_LOAD = {"weight": MASS, "mass": MASS, "peso": MASS, "volume": VOLUME}
# A load with words that add nothing to it, such as "maximum truck capacity".
_QUALIFIED = re.compile(
    "(?:max|maximum|total|vehicle|truck|van|lorry|depot|warehouse|site|customer|order|load)*"
    "(capacity|demand|quantity|qty)(?:max)?"
)
_LIMIT_OF = {MASS: "capacity", VOLUME: "capacity", LENGTH: "max_distance", TIME: "max_duration"}


class Heading(NamedTuple):
    """What a column's title says."""

    title: str
    meaning: str | None
    spelling: str  # of its name, without the unit
    remark: str = ""  # what stands for its unit, known or not
    is_named: bool = False  # whether the user has said what it means

    @property
    def unit(self) -> Unit | None:
        """The unit that it states, if that is a known one."""
        return units.parse_unit(self.remark) if self.remark else None

    @property
    def is_day_of_delivery(self) -> bool:
        """Whether it heads a date, and says that this is when the goods are driven."""
        return self.meaning == "date" and self.spelling.startswith(("delivery", "ship"))

    @property
    def kind_by_name(self) -> str | None:
        """The kind of load, mass or volume, that the name speaks of; None if it names neither."""
        return next((kind for word, kind in _KIND_OF_LOAD.items() if word in self.spelling), None)


@lru_cache(4096)
def heading(title: str, table: str) -> Heading:
    """The meaning and the unit that a title has by the vocabulary of this table."""
    for spelling, remark in units.readings(title):
        own = units.parse_unit(remark)
        implied = _IMPLIED.get(spelling, "")
        if implied and (not own or ("per" in implied and not own.per)):
            remark = f"{remark} {implied}".strip()
        unit = units.parse_unit(remark)
        by_unit = _meaning_by_unit(spelling, unit, table) if unit else None
        meaning = by_unit or _meaning(spelling, table)
        if meaning and (meaning not in TEXTS or spelling == plain(title)):
            return Heading(title, meaning, spelling, remark)
    return Heading(title, None, plain(title))


def _meaning(spelling: str, table: str) -> str | None:
    known = SPELLINGS[table]
    meaning = next((name for name in known if spelling in known[name].split()), None)
    if meaning:
        return meaning
    if bare := _QUALIFIED.fullmatch(spelling):
        return next((name for name in LOADS if bare[1] in known.get(name, "").split()), None)
    return None


def _meaning_by_unit(spelling: str, unit: Unit, table: str) -> str | None:
    """The meaning of a vague name such as "cost" or "max", which its unit settles."""
    per = unit.per.kind if unit.per else None
    if table == "vehicles" and unit.kind == MONEY:
        is_cost = _meaning(spelling, table) == "fixed_cost" or spelling in ("", "price", "rate")
        if per == LENGTH and is_cost:
            return "cost_per_distance"
        is_wage = spelling in ("cost", "rate", "price", "wage")
        if per == TIME and unit.per != units.DAY and is_wage:
            return "cost_per_hour"
    if table == "vehicles" and spelling in ("max", "maximum") and per is None:
        return _LIMIT_OF.get(unit.kind)
    if table == "depots" and spelling in ("rent", "lease") and units.long_period(unit):
        return "opening_cost"
    if table == "depots" and spelling == "cost" and per in (MASS, VOLUME):
        return "handling_cost"
    is_weight_or_volume = unit.kind in (MASS, VOLUME) and len(unit.label) > 1
    if table in ("customers", "orders") and not spelling and is_weight_or_volume:
        return "demand"
    return None


def is_descriptive(title: str, table: str, titles: list[str]) -> bool:
    """Whether it heads a name, an address, a contact or a note, on which no plan depends.

    A state may be a status, unless the table's `titles` have another part of an address.
    """
    descriptive = set(_DESCRIPTIVE.split())
    if any(set(words(other)).intersection(_ADDRESS.split()) for other in titles):
        descriptive.add("state")
    own = {word.rstrip("0123456789") for word in words(BRACKET.sub("", title))} - {""}
    if plain(title) in descriptive:  # such as "post code"
        return True
    allowed = descriptive.union(_QUALIFIERS.split(), _NOUNS.get(table, "").split())
    return bool(own & descriptive) and own <= allowed


def is_name(title: str, table: str) -> bool:
    """Whether it heads the names of customers or depots, which are shown beside their ids."""
    if table == "orders" and plain(title) == "name":
        return False  # it may be a product's
    return table != "vehicles" and plain(title) in _NAMES.split()


def shown_meaning(meaning: str) -> str:
    """The meaning as a user writes it."""
    return next((name for name, both in SPANS.items() if both == meaning), meaning)


def without_kind(name: str) -> str:
    """The name without the number of a kind of load: "demand" for "demand_2"."""
    return name.rpartition("_")[0] if name.endswith(LOAD_KINDS[1:]) else name

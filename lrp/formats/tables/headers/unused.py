"""Columns that are not read. One that could change the plan must not be dropped in silence."""

import re
from collections.abc import Iterable, Sequence

from lrp.formats.tables import units
from lrp.formats.tables.columns import names_title, plain, readings, words
from lrp.formats.tables.sheets import Cell, as_text
from lrp.model.errors import InputError, unknown

_HARMLESS = "name address street city town postcode zip country county state region phone tel "
_HARMLESS += "mobile email mail contact note notes comment comments remark remarks description "
_HARMLESS += "label ref reference url website make model colour color instructions"
_PICKUPS = "pickup pickups collection collect backhaul recogida recoleccion abholung"
_SECOND_WINDOW = "several windows for one place"
NOT_MODELLED = {
    _SECOND_WINDOW: "secondwindow",
    "drivers' breaks": "break breaks pause lunch",
    "a shipment from one customer to another": "deliverto pickupfrom pickupid deliveryid shipment",
    "split deliveries": "split splits splittable",
    "travel times that vary over the day": "rushhour peakspeed offpeak congestion",
}
_LOOKS_LIKE = NOT_MODELLED | {
    "a time window": "timewindow timewindows window windows tw twearly twlate twstart twend ready "
    "readytime due duedate duetime earliest latest open opens opening close closes closing start "
    "end from until till after before deadline arrival departure eta slot appointment horario",
    "a pickup": "pickup pickups backhaul collection collect returns",
    "a cost": "cost costs price fee fees wage wages toll tolls rate rent penalty prize profit "
    "revenue salary fuel overtime tariff costo coste",
    "a second kind of load": "volume vol weight mass pallet pallets cube cubic boxes cases parcels "
    "pieces units items demand load capacity quantity qty compartment compartments size",
    "a rule on who serves whom": "skill skills requires required requirement requirements needs "
    "equipment liftgate lift refrigerated reefer frozen chilled temperature hazmat adr allowed "
    "forbidden access vehicle vehicles truck trucks depot warehouse assigned compatible",
    "a constraint": "max maximum min minimum limit priority frequency visits day days weekday date "
    "trips stops time hours duration shift speed distance range height width length "
    "active enabled include exclude mandatory sequence precedence count available availability",
}


class Ignored:
    """The columns and tables that the user has told us to go on without."""

    def __init__(self, names: Iterable[str] = ()) -> None:
        self._names = [names] if isinstance(names, str) else list(map(str, names))
        self._used, self._offered = set[str](), set[str]()
        self.dropped: list[str] = []  # the titles of all that was not used, for whatever reason

    def __contains__(self, title: str) -> bool:
        self._offered.add(title)
        found = {name for name in self._names if names_title(name, title)}
        self._used |= found
        if found:
            self.dropped.append(title)
        return bool(found)

    def check_all_were_found(self) -> None:
        for name in self._names:
            if name not in self._used:
                raise unknown("column or table to ignore", name, filter(None, self._offered))


def way_out(title: str) -> str:
    return f"remove it, or go on without it with --ignore '{title}'"


def has_pickups(cells: Sequence[Cell]) -> bool:
    """Whether a column sorts the rows into a few kinds, of which one is a pickup."""
    kinds = {plain(text) for text in set(map(as_text, cells))}
    return len(kinds) <= 4 and (kinds == {"p", "d"} or bool(kinds & set(_PICKUPS.split())))


def refuse_unmodelled(keys: Iterable[str]) -> None:
    """For a format with keys of its own, which nothing can tell us to ignore."""
    for key in keys:
        if (what := resemblance(key, [])) in ("a time window", "a pickup"):
            raise InputError(f"'{key}' gives {what.removeprefix('a ')}s, which this format lacks")


def _own_words(title: str) -> list[str]:
    return list(filter(None, (word.rstrip("0123456789") for word in words(title))))


def is_label(title: str) -> bool:
    """Whether it heads names, addresses or notes, which no plan depends on."""
    own = _own_words(title)
    return bool(own) and own[-1] in _HARMLESS.split() and not {"depot", "vehicle"} & set(own[:-1])


def resemblance(title: str, texts: list[str]) -> str | None:
    """The kind of constraint or cost that a column with these cells looks like, if any."""
    if is_label(title):
        return None
    own = _own_words(title)
    for what, signs in _LOOKS_LIKE.items():
        if {*own, plain(title)} & set(signs.split()):
            second = what == "a time window" and re.search("[2-9]|second", title.lower())
            return _SECOND_WINDOW if second and not re.search(r"\d\d|:", title) else what
    if texts and 2 * sum(map(_has_clock, texts)) > len(texts):
        return "a time window"
    has_unit = any(len(end) > 1 and units.is_familiar(end) for _, end in readings(title))
    amounts = texts and 2 * sum(map(units.is_amount, texts)) > len(texts)
    return "a constraint or a cost" if has_unit or amounts else None


def _has_clock(text: str) -> bool:
    first = text.replace("\u2013", "-").split("-")[0].split()
    return bool(first) and ":" in first[0] and units.is_amount(first[0])

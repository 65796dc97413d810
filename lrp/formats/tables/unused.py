"""Columns that are not read. One that could change the plan must not be dropped in silence."""

from collections.abc import Iterable, Sequence

from lrp.formats.tables import units
from lrp.formats.tables.columns import plain, readings, words
from lrp.formats.tables.sheets import Cell, as_text
from lrp.model.errors import InputError, unknown

_HARMLESS = "name address street city town postcode zip country county state region phone tel "
_HARMLESS += "mobile email mail contact note notes comment comments remark remarks description "
_HARMLESS += "label ref reference url website make model colour color instructions"
_LOOKS_LIKE = {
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
    "break breaks trips stops time hours duration shift speed distance range height width length "
    "active enabled include exclude mandatory sequence precedence count available availability",
}


class Ignored:
    """The columns and tables that the user has told us to go on without."""

    def __init__(self, names: Iterable[str] = ()) -> None:
        self._names = [names] if isinstance(names, str) else list(map(str, names))
        self._used, self._offered = set[str](), set[str]()

    def __contains__(self, title: str) -> bool:
        self._offered.add(title)
        # Without a unit in brackets, a name stands for the column in any unit.
        own = {"".join(words(title)), plain(title), title.casefold()} - {""}
        found = {name for name in self._names if {"".join(words(name)), name.casefold()} & own}
        self._used |= found
        return bool(found)

    def check_all_were_found(self) -> None:
        for name in self._names:
            if name not in self._used:
                raise unknown("column or table to ignore", name, filter(None, self._offered))


def way_out(title: str) -> str:
    return f"remove it, or go on without it with --ignore '{title}'"


def refuse_if_it_matters(title: str, cells: Sequence[Cell]) -> None:
    if what := _resemblance(title, [as_text(cell) for cell in cells[:200] if cell != ""]):
        raise InputError(
            f"the column '{title}' looks like {what}, which the plan would ignore; {way_out(title)}"
        )


def refuse_unmodelled(keys: Iterable[str]) -> None:
    """For a format with keys of its own, which nothing can tell us to ignore."""
    for key in keys:
        if (what := _resemblance(key, [])) in ("a time window", "a pickup"):
            raise InputError(f"'{key}' gives {what.removeprefix('a ')}s, which are not modelled")


def _resemblance(title: str, texts: list[str]) -> str | None:
    own = [word.rstrip("0123456789") for word in words(title)]
    own = [word for word in own if word]
    if own and own[-1] in _HARMLESS.split() and not {"depot", "vehicle"} & set(own[:-1]):
        return None
    for what, signs in _LOOKS_LIKE.items():
        if {*own, plain(title)} & set(signs.split()):
            return what
    if texts and 2 * sum(map(_has_clock, texts)) > len(texts):
        return "a time window"
    has_unit = any(len(end) > 1 and units.parse_unit(end) for _, end in readings(title))
    amounts = texts and 2 * sum(map(units.is_amount, texts)) > len(texts)
    return "a constraint or a cost" if has_unit or amounts else None


def _has_clock(text: str) -> bool:
    first = text.replace("\u2013", "-").split("-")[0].split()
    return bool(first) and ":" in first[0] and units.is_amount(first[0])

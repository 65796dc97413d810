"""Asks about a column that is missing or not understood, and offers a flag that goes on."""

import difflib
import re
from collections.abc import Iterator, Sequence

from lrp.formats.tables import units
from lrp.formats.tables.cells.sheets import as_text
from lrp.formats.tables.columns import loads
from lrp.formats.tables.columns.table import Column, Table
from lrp.formats.tables.columns.vocabulary import (
    ANSWERS,
    COUNTING,
    NOT_COUNTING,
    SPELLINGS,
    heading,
    shown_meaning,
)
from lrp.formats.tables.faults import Fault, Faults, Kind, flag, typed
from lrp.formats.tables.period_words import period_in
from lrp.formats.tables.words import plain, words
from lrp.model.fields import LOAD_KINDS

_MOST_VALUES = 4  # that a question shows of a column
_LONGEST_VALUE = 24  # characters that it shows of each
_LONGEST_CAPTION = 60  # characters that a message quotes of a title above the header
_CLOSE = 0.85  # the likeness of a slip to the spelling that was meant
_MOST_KEPT = 12  # values that an offered --keep lists
_CANCELLED = re.compile(r"canc(el|$)|void|reject|storn|annul|anulad", re.IGNORECASE)
_AROUND_A_MARK = ("is", "was", "order", "flag")  # words in a title such as "Is cancelled"
_NOT_MODELLED = {
    r"break|lunch|pause": "a break is modelled only by the vehicles' break_after and break_length",
    r"^(time)?(window|tw|slot)(start|end)?[2-9]": (
        "several windows go into one cell of the column window, as in 08:00-12:00; 14:00-18:00"
    ),
}
# In a title above the header: a unit after a preposition or in brackets, and words for figures.
_STATED = re.compile(r"\b((?:per|pro) \w+)|\bin (\S+(?: '000)?)|\(([^()]*[^\W\d][^()]*)\)", re.I)
_FIGURES = re.compile(r"\b(cost|rent|demand|capacit)|kosten|miete", re.IGNORECASE)
_HOW_TO_ANSWER = (
    f"Say what a column means with {typed('column', 'HEADER=MEANING')}, count only some of its "
    f"rows with {typed('keep', 'HEADER=VALUE,VALUE')}, or drop it with --ignore."
)


def require(table: Table, fields: Sequence[str], faults: Faults) -> None:
    """Note a fault for each of these fields that no column gives, or seems to with a slip."""
    slips = {_meant(column, table) for column in table.unmatched}
    for field in fields:
        if field in table.columns or field in slips:
            continue
        way_on = f"say which it is, as in {typed('column', f'HEADER={field}')}"
        faults.append(table.fault(Kind.MISSING, f"there is no column '{field}'", way_on=way_on))


def check_caption(table: Table, faults: Faults) -> None:
    """Note a unit or a period that a title above the header states, and no column does."""
    stated = filter(None, (column.heading.unit for column in table.columns.values()))
    known = {meaning for unit in stated for meaning in _changing(unit)}
    for line in table.caption.splitlines():
        units_in_line = (units.parse_unit("".join(found)) for found in _STATED.findall(line))
        meanings = {meaning for unit in units_in_line if unit for meaning in _changing(unit)}
        period = period_in(line)
        if period and _FIGURES.search(line):
            meanings.add(period)
        if meanings - known:
            quoted = line[:_LONGEST_CAPTION]
            cause = f"the title above the header says '{quoted}', but no column has that unit"
            way_on = "write it in the header of each column that it is for, or remove the title"
            faults.append(table.fault(Kind.UNIT, cause, way_on=way_on))


def _changing(unit: units.Unit) -> Iterator[str]:
    """Yield what the unit says that would change a figure: a period, a kind of load, a multiple."""
    if period := units.long_period(unit):
        yield period
    if units.is_load(unit):
        yield unit.kind
    if unit.kind == units.MONEY and unit.size != 1:
        yield f"{unit.size:g}"


def ignoring(title: str, table: str) -> tuple[str, ...]:
    """The flag that drops this column, and no other table's that is understood."""
    is_shared = any(heading(title, other).meaning for other in SPELLINGS if other != table)
    return flag("ignore", f"{table}.{title}" if is_shared else title)


def holder_of(column: Column, table: Table) -> Column | None:
    """The column that gives the field which this one could give too."""
    fields = (column.heading.meaning or "").split(",")
    return next((table.columns[field] for field in fields if field in table.columns), None)


def _lacking(table: Table) -> list[str]:
    """The meanings that no column has. Further kinds of load are not listed."""
    given = set(table.columns)
    if given & {"x", "lat"}:
        given |= {"x", "y"} if "lat" in given else {"lat", "lon"}
    meanings = (m for m in SPELLINGS[table.name] if not m.endswith(LOAD_KINDS[1:]))
    return [meaning for meaning in meanings if not given.intersection(meaning.split(","))]


def _meant(column: Column, table: Table) -> str | None:
    """The meaning that the table lacks, of whose spelling the title is a slip; if there is one."""
    own = plain(column.title)
    spellings = {
        spelling: meaning
        for meaning in _lacking(table)
        for spelling in _spellings(meaning, table.name, column.title)
        if abs(len(spelling) - len(own)) <= 1 and spelling[0] == own[:1]
    }
    if column.heading.meaning or not own.isalpha():
        return None
    close = difflib.get_close_matches(own, spellings, n=1, cutoff=_CLOSE)
    return spellings[close[0]] if close else None


def _counting_values(column: Column, table: Table) -> list[str] | None:
    """The values that count, if the column seems to mark other rows as cancelled or closed."""
    texts = list(map(as_text, column.cells))
    title = "".join(word for word in words(column.title) if word not in _AROUND_A_MARK)
    if title in COUNTING or title in NOT_COUNTING:
        answers = ANSWERS | {"x": True}
        left_out = title in NOT_COUNTING  # the answer of the rows that do not count
        kept = [text for text in texts if answers.get(text.lower()) is not left_out]
    else:
        # An order that is closed has been delivered.
        closed = () if table.name == "orders" else NOT_COUNTING
        kept = [text for text in texts if not (_CANCELLED.match(text) or text.lower() in closed)]
    return kept if 0 < len(kept) < len(texts) else None


def _field_in_doubt(column: Column, table: Table) -> str | None:
    """The field for which this column may be a better source than the one in use, if any."""
    demand = table.columns.get("demand")
    date = table.columns.get("date")
    stated = (units.parse_unit(remark) for _, remark in units.readings(column.title))
    is_weighed = any(unit and unit.kind in (units.MASS, units.VOLUME) for unit in stated)
    if is_weighed and demand and not (demand.heading.unit or demand.heading.is_named):
        return "demand"
    if "date" in words(column.title) and date and date.heading.spelling == "day":
        return "date"
    return None


def _spellings(meaning: str, table: str, title: str) -> list[str]:
    """What a title may be a slip for. One of several words is too easily like some synonym."""
    return [plain(meaning)] if len(words(title)) > 1 else SPELLINGS[table][meaning].split()


def _is_an_id(title: str) -> bool:
    return plain(title).endswith(("id", "code", "no", "number"))


def _not_modelled(title: str) -> str | None:
    """What the model lacks, if the title seems to speak of it."""
    return next((why for own, why in _NOT_MODELLED.items() if re.search(own, plain(title))), None)


def question(column: Column, table: Table) -> Fault:
    """The fault of a column that is not understood, with some of its values."""
    title = column.title
    texts = [as_text(cell) for cell in column.filled[: _MOST_VALUES + 1]]
    values = [" ".join(text.split())[:_LONGEST_VALUE] for text in texts[:_MOST_VALUES]]
    subject = f"'{title}' ({', '.join(values)}{', ...' if len(texts) > len(values) else ''})"
    flags = ignoring(title, table.name)
    notes = [_HOW_TO_ANSWER]
    if loads.is_beyond_limit(column, table) or re.fullmatch(loads.FIFTH, plain(title)):
        cause = f"{subject} is a fifth kind of load, and the limit is four"
    elif holder := holder_of(column, table):
        meaning = shown_meaning(str(column.heading.meaning))
        cause = f"{subject} could be the {meaning}, but so could '{holder.title}'"
        if holder.title.casefold() == title.casefold():  # no flag can tell the two apart
            cause += "; rename one of them, or remove it"
            flags = ()
            notes = []
        elif holder.heading.spelling in ("customer", "client") and _is_an_id(title):
            flags = ignoring(holder.title, table.name)  # beside an id, that one has the names
        elif column.heading.is_day_of_delivery:
            cause += "; --ignore the one that is not the day of delivery"
            flags = ()
    elif column.heading.meaning == "unit" and all(map(units.parse_unit, texts)):
        cause = f"{subject} gives units, but not for one demand that has none in its header"
        flags = ()
    elif why := _not_modelled(title):
        cause = f"{subject} is not understood, and {why}"
    elif kept := _counting_values(column, table):
        cause = f"{subject} is not understood. Does it say which rows count?"
        can_be_listed = len(kept) <= _MOST_KEPT and "," not in "".join(kept)
        values_kept = ",".join(kept) or ","  # a comma alone keeps the empty cells
        flags = flag("keep", f"{table.name}.{title}={values_kept}") if can_be_listed else ()
    elif doubted := _field_in_doubt(column, table):
        named = typed("column", f"{title}={doubted}")
        cause = f"{subject} is not understood. If it is the {doubted}, and not "
        cause += f"'{table.columns[doubted].title}', add {named} and --ignore that one"
        flags = ()
    elif meant := _meant(column, table):
        cause = f"{subject} is not understood. Did you mean '{shown_meaning(meant)}'?"
        flags = flag("column", f"{title}={shown_meaning(meant)}")
    else:
        cause = f"{subject} is not understood"
        lacking = "; ".join(map(shown_meaning, _lacking(table))) or "none"
        notes.insert(0, f"The meanings that the {table.name} lack: {lacking}.")
    fault = table.fault(Kind.NOT_UNDERSTOOD, f"the column {cause}", title)
    return fault._replace(flags=flags, notes=tuple(notes))

"""The flags --column, --ignore and --keep: what each says, and to which titles it applies."""

import re
from collections.abc import Iterator, Sequence
from fnmatch import fnmatchcase
from typing import NamedTuple

from lrp.formats.tables import units
from lrp.formats.tables.columns.vocabulary import PAIRS, SPANS, SPELLINGS, TEXTS, Heading
from lrp.formats.tables.faults import Faults, Kind
from lrp.formats.tables.options import Options
from lrp.formats.tables.period_words import period_in, period_named
from lrp.formats.tables.words import BRACKET, titles_named, words
from lrp.model.errors import InputError, unknown

THE_REST = "*"  # as a pattern, it stands only for what is not understood
_ABBREVIATED = 3  # letters; within a title, so short a word may be anything
# The flags.
_COLUMN = "column"
_IGNORE = "ignore"
_KEEP = "keep"
_TABLE = re.compile(rf"\s*({'|'.join(SPELLINGS)}|distances|durations)\s*[.:](.+)", re.I | re.S)
_MEANING = re.compile(
    r"\s*(?P<meaning>\w+(?: ?, ?\w+)?)[\s:]*(?:[(\[](?P<bracketed>.*)[)\]]|(?P<bare>\S.*?))?\s*",
    re.S,
)


class Rule(NamedTuple):
    """What one flag says of the columns with some header."""

    flag: str
    header: str
    table: str  # empty for any table that has such a header
    is_saved: bool  # whether it stands in the data's options, and so gives way to the command's
    meaning: str = ""
    unit: str | None = None  # None if the header's own holds
    values: tuple[str, ...] = ()  # of the rows that are kept
    whole: str = ""  # the table and the header as typed, which may be one title


class Flags:
    """Applies the flags of one reading. `dropped` has the titles of all that they left out."""

    def __init__(self, options: Options) -> None:
        self._rules = list(_rules(options.saved, is_saved=True)) if options.saved else []
        self._rules += _rules(options, is_saved=False)
        self.drops_the_rest = any(rule.header == THE_REST for rule in self._rules)
        self._rules = [rule for rule in self._rules if rule.header != THE_REST]
        self._used: set[Rule] = set()
        self._offered: set[str] = set()
        self.dropped: list[str] = []

    def meaning(self, title: str, table: str) -> str | None:
        """What a flag would make of a cell if it were a title. This helps to find the header."""
        rules = (rule for rule in self._rules if rule.flag == _COLUMN)
        return next((r.meaning for r in rules if _titles_of(r, [title], table)), None)

    def deciding(self, titles: Sequence[str], table: str) -> dict[str, Rule]:
        """The rule of --column or --ignore that counts for each title that one of them names."""

        def rank(rule: Rule) -> tuple[bool, ...]:
            return not rule.is_saved, not is_pattern(rule), bool(rule.table)

        rules = sorted((rule for rule in self._rules if rule.flag != _KEEP), key=rank)
        return {title: rule for rule, title in self._applied(rules, titles, table)}

    def kept_values(self, titles: Sequence[str], table: str) -> dict[str, list[str]]:
        """The values whose rows count, for each title that --keep names."""
        applied = self._applied([r for r in self._rules if r.flag == _KEEP], titles, table)
        commanded = {title for rule, title in applied if not rule.is_saved}
        kept: dict[str, list[str]] = {}
        for rule, title in applied:
            if not (rule.is_saved and title in commanded):
                kept.setdefault(title, []).extend(rule.values)
        return kept

    def ignores(self, labels: Sequence[str], is_known: bool = True) -> bool:
        """Whether --ignore names a table with these labels. If so, it is noted as dropped.

        A pattern may be meant for columns, so it drops no table that `is_known`.
        """
        rules = [rule for rule in self._rules if rule.flag == _IGNORE]
        rules = [rule for rule in rules if not (is_known and is_pattern(rule))]
        is_named = bool(self._applied(rules, labels, ""))
        if is_named:
            self.dropped.append(labels[0])
        return is_named

    def check_all_were_used(self, source: object, faults: Faults) -> None:
        """Note each flag that names nothing, since a slip must not pass in silence."""
        for rule in self._rules:
            may_be_idle = rule.flag == _IGNORE and (rule.is_saved or is_pattern(rule))
            if rule not in self._used and not may_be_idle:
                with faults.at(source, kind=Kind.MISSING):
                    raise self._unused(rule)

    def _applied(
        self, rules: Sequence[Rule], titles: Sequence[str], table: str
    ) -> list[tuple[Rule, str]]:
        self._offered.update(filter(None, titles))
        applied = [(rule, title) for rule in rules for title in _titles_of(rule, titles, table)]
        self._used.update(rule for rule, _ in applied)
        return applied

    def _unused(self, rule: Rule) -> InputError:
        if not titles_named(rule.header, list(self._offered)):
            return unknown(f"title for --{rule.flag}:", rule.header, self._offered)
        tables = [rule.table] if rule.table else _tables_with(rule.meaning)
        return InputError(
            f"--{rule.flag}: there is no '{rule.header}' among the {' or '.join(tables)}"
        )


def named_heading(title: str, rule: Rule) -> Heading:
    """The heading that a flag --column gives to a title. A period in the title still holds."""
    remark = _own_unit(title) if rule.unit is None else rule.unit
    unit = units.parse_unit(remark)
    may_lack_period = rule.unit != "" and not (unit and unit.per)
    period = _own_period(title) if may_lack_period else None
    if period:
        remark = f"{remark} per {period}".strip()
    if rule.meaning in TEXTS:
        remark = ""
    return Heading(title, rule.meaning, spelling=rule.meaning, remark=remark, is_named=True)


def _own_unit(title: str) -> str:
    """What a title states as its unit: the most of its end that is one, or else one of its words.

    In brackets or after "per", that may be an unknown one. A "day" is more likely a working day.
    """
    remarks = [remark for _, remark in units.readings(title) if remark]
    if familiar := [each for each in remarks if units.is_familiar(each) and each.lower() != "day"]:
        return max(familiar, key=len)
    if remarks and (BRACKET.search(title) or "per" in words(title)):
        return remarks[0]
    spelt_out = (word for word in words(title) if len(word) > _ABBREVIATED and word.endswith("s"))
    return next(filter(units.is_familiar, spelt_out), "")


def _own_period(title: str) -> str | None:
    """The week, month or year of a title such as "annual rent" or "rent per year"."""
    of_its_unit = units.long_period(units.parse_unit(_own_unit(title)))
    return of_its_unit or period_in(title) or period_named(title)


def is_pattern(rule: Rule) -> bool:
    """Whether the rule ignores all the titles of some form, such as 'Sales *'."""
    return rule.flag == _IGNORE and ("*" in rule.header or "?" in rule.header)


def _titles_of(rule: Rule, titles: Sequence[str], table: str) -> list[str]:
    """The titles of this table to which the rule applies."""
    if rule.meaning and rule.meaning not in SPELLINGS[table]:
        return []
    if rule.table and rule.whole in titles:
        return [rule.whole]
    if rule.table not in ("", table):
        return []
    if not is_pattern(rule) or rule.header in titles:
        return titles_named(rule.header, titles)
    pattern = rule.header.casefold().replace("[", "[[]")  # a bracket holds a unit
    return [title for title in titles if fnmatchcase(title.casefold(), pattern)]


def _tables_with(meaning: str) -> list[str]:
    return [table for table, meanings in SPELLINGS.items() if meaning in meanings]


def _rules(options: Options, is_saved: bool) -> Iterator[Rule]:
    for text in options.ignore:
        yield Rule(_IGNORE, *_in_table(text), is_saved, whole=text)
    for text in options.columns:
        yield _column_rule(text, is_saved)
    for text in options.keep:
        header, _, listed = text.partition("=")
        if not (header.strip() and listed.strip()):
            raise InputError(f"--keep '{text}' is not COLUMN=VALUE,VALUE, such as status=delivered")
        values = tuple(value.strip() for value in listed.split(","))
        yield Rule(_KEEP, *_in_table(header), is_saved, values=values, whole=header)


def _in_table(text: str) -> tuple[str, str]:
    """The header and the table of a text such as depots.rent. The table may be left out."""
    found = _TABLE.fullmatch(text)
    if not found or re.fullmatch("csv|tsv|txt|xlsx?|json|ods|parquet", found[2], re.I):
        return text.strip(), ""
    table = found[1].lower()
    return found[2].strip(), table if table in SPELLINGS else PAIRS


def _column_rule(text: str, is_saved: bool) -> Rule:
    left, _, right = text.rpartition("=")
    header, table_of_header = _in_table(left)
    rest, table_of_meaning = _in_table(right)
    found = _MEANING.fullmatch(rest)
    if not (header and found):
        raise InputError(f"--column '{text}' is not HEADER=MEANING, such as rent=opening_cost")
    table = table_of_header or table_of_meaning
    meaning = found["meaning"].lower().replace(" ", "")
    meaning = SPANS.get(meaning, meaning)
    unit = found["bare"] or found["bracketed"]
    known = SPELLINGS[table] if table else {name for each in SPELLINGS.values() for name in each}
    if meaning not in known:
        raise unknown(f"meaning for the column '{header}':", meaning, known)
    return Rule(
        _COLUMN, header, table, is_saved, meaning=meaning, unit=unit and unit.strip(), whole=left
    )

"""What the user has said about how to read their tables."""

from collections.abc import Iterable, Mapping
from numbers import Real

from lrp.formats.tables.faults import Faults
from lrp.formats.tables.further_columns import FurtherColumns
from lrp.formats.tables.headers.naming import NamedColumns
from lrp.formats.tables.headers.unused import Ignored
from lrp.model.errors import InputError, warn


class Options:
    """Serves one reading, and collects its `faults`. The arguments are those of `lrp.read`."""

    def __init__(
        self,
        ignore: Iterable[str] = (),
        columns: Mapping[str, str] | Iterable[str] = (),
        days_per_year: float | None = None,
        many_days: bool = False,
        further: Mapping[str, Iterable[str]] | None = None,
    ) -> None:
        """With `many_days`, the orders are read too.

        `further` names, by table, the columns that a variant of the problem reads.
        """
        is_number = isinstance(days_per_year, Real) and not isinstance(days_per_year, bool)
        if days_per_year is not None and not (is_number and 1 <= days_per_year <= 366):
            raise InputError(f"days per year is {days_per_year!r}; write a number from 1 to 366")
        self.ignored, self.named, self.faults = Ignored(ignore), NamedColumns(columns), Faults()
        self.days_per_year = days_per_year
        self.many_days, self.converted_periods = many_days, False
        self.further, self.has_unread_orders = FurtherColumns(further or {}), False
        self.loaded_table = "customers"  # the one that has the demands; or "orders"

    def check_all_were_used(self) -> None:
        """A slip in a name must not pass in silence."""
        self.ignored.check_all_were_found()
        self.named.check_all_were_found()
        if self.days_per_year and not self.converted_periods:
            warn(
                "--days-per-year changes nothing, since no column is per year, month or week; "
                "say so in its header, as in 'opening_cost (per year)'"
            )

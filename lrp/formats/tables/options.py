"""What the user has said about how to read their tables."""

from collections.abc import Iterable, Mapping
from numbers import Real

from lrp.formats.tables.faults import Faults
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
    ) -> None:
        is_number = isinstance(days_per_year, Real) and not isinstance(days_per_year, bool)
        if days_per_year is not None and not (is_number and 1 <= days_per_year <= 366):
            raise InputError(f"days per year is {days_per_year!r}; write a number from 1 to 366")
        self.ignored, self.named, self.faults = Ignored(ignore), NamedColumns(columns), Faults()
        self.days_per_year, self.converted_periods = days_per_year, False

    def check_all_were_used(self) -> None:
        """A slip in a name must not pass in silence."""
        self.ignored.check_all_were_found()
        self.named.check_all_were_found()
        if self.days_per_year and not self.converted_periods:
            warn(
                "--days-per-year changes nothing, since no column is per year, month or week; "
                "say so in its header, as in 'opening_cost (per year)'"
            )

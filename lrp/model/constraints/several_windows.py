"""Service begins within one of a customer's `windows`.

Its `window_start` and `window_end` are those of the first and the last. So the rule of time windows
finds a late vehicle, and `schedule` has an early one wait for the next window.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from lrp.model.constraints.constraint import Constraint
from lrp.model.errors import InputError
from lrp.model.fields import Field, Values
from lrp.model.windows import joined, within

if TYPE_CHECKING:
    from lrp.model.items import Item


class SeveralWindows(Constraint):
    """The customers who take goods at several times of the day."""

    feature = "several windows"
    only_restricts = True
    fields = (
        Field(
            part="customers",
            name="windows",
            default=(),
            values=Values.SPANS,
            meaning="Service begins within one of these pairs of a start and an end.",
        ),
    )

    def check_item(self, item: Item) -> None:
        """Cut the windows to `window_start` and `window_end`, and those two to the windows."""
        if item.part != "customers" or not item.windows:
            return
        windows = within(joined(item.windows), item.window_start, item.window_end)
        if not windows:
            raise InputError("none of the windows lies between window_start and window_end")
        object.__setattr__(item, "window_start", windows[0][0])
        object.__setattr__(item, "window_end", windows[-1][1])
        object.__setattr__(item, "windows", windows if len(windows) > 1 else ())

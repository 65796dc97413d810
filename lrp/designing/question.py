"""What a study is asked, checked before any data is read."""

from collections.abc import Sequence
from dataclasses import dataclass, fields

from lrp.model.errors import InputError
from lrp.toolkit.parameters import Checked, Count, Positive

_MOST_GROWTH = 1000  # percent
_MOST_ALTERNATIVES = 50


@dataclass(frozen=True)
class _Numbers(Checked):
    """The ranges of a question's numbers. Each default stands in for one that is not given."""

    seed: Count = 0
    alternatives: Count = 0
    growth: float = 0.0
    time_limit: Positive = 1.0
    effort: Positive = 1.0


@dataclass(frozen=True, kw_only=True)
class Question:
    """What a study is asked. `lrp.design` explains each field."""

    today: str | Sequence[str] | None = None
    alternatives: int = 3
    growth: float | None = None
    seed: int = 1
    time_limit: float | None = None
    effort: float | None = None
    workers: int | str = "auto"
    settings: Sequence[str] = ()
    output_dir: str | None = None  # it wins over one among the settings

    def __post_init__(self) -> None:
        numbers = {field.name: getattr(self, field.name) for field in fields(_Numbers)}
        given = {name: value for name, value in numbers.items() if value is not None}
        checked = _Numbers(**given)
        for name in given:
            object.__setattr__(self, name, getattr(checked, name))
        if not -100 < checked.growth <= _MOST_GROWTH:
            raise InputError(
                f"growth is {checked.growth:g}; write a percentage above -100, up to {_MOST_GROWTH}"
            )
        if checked.alternatives > _MOST_ALTERNATIVES:
            raise InputError(
                f"alternatives is {checked.alternatives}; ask for at most {_MOST_ALTERNATIVES}"
            )

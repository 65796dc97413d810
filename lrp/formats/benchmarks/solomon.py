"""Solomon's format for routing with time windows, which Gehring and Homberger's files have too."""

import re
from pathlib import Path

from lrp.formats.benchmarks.depot_values import require_zero
from lrp.formats.benchmarks.rows import Rows
from lrp.model.instance import Instance
from lrp.model.items import Customer, Depot, VehicleType

_HEAD_LENGTH = 3000  # characters from which the format is told
_KEYWORD = re.compile(r"^\W*VEHICLE\b.{0,300}\bCUST.{0,200}READY", re.I | re.M | re.S)
REMARK = "distances are read as exact; --rounding dimacs cuts them to one decimal"
_HEADING = re.compile(r"^\W*(VEHICLE|NUMBER|CUST)\w*\b[^\d\n]*", re.I | re.M)
_COLUMNS = ("number", "x", "y", "demand", "ready time", "due date", "service time")


def fits(text: str) -> bool:
    """Whether the text begins with the headings of this format."""
    return bool(_KEYWORD.search(text[:_HEAD_LENGTH]))


def parse(text: str, path: Path) -> Instance:
    """The instance in a text that `fits`. Its first node is the depot."""
    found = _KEYWORD.search(text)
    assert found
    # The name above the word VEHICLE and the headings become empty lines, so rows keep their lines.
    title, rest = text[: found.start()], text[found.start() :]
    numbers = _HEADING.sub(lambda heading: "\n" * heading[0].count("\n"), rest)
    rows = Rows("\n" * title.count("\n") + numbers, path)
    vehicles, capacity = rows.take("the fleet", "number", "capacity")
    with rows.here():
        fleet = VehicleType(capacity, count=rows.count(vehicles, "vehicles"))
    seen: set[float] = set()
    number, x, y, demand, opens, closes, service = rows.take("the depot", *_COLUMNS)
    with rows.here():
        require_zero(demand=demand, service_time=service)
        depot = Depot(x, y, id=rows.new_id(number, seen), window_start=opens, window_end=closes)
    customers = []
    while rows.taken < len(rows.rows):
        number, x, y, demand, ready, due, service = rows.take("a customer", *_COLUMNS)
        times = {"service_time": service, "window_start": ready, "window_end": due}
        with rows.here():
            customers.append(Customer(x, y, demand, id=rows.new_id(number, seen), **times))
    return Instance([depot], customers, [fleet], remarks=(REMARK,))

"""The parameters of `lns` that the kernel needs."""

from typing import NamedTuple


class Settings(NamedTuple):
    """The values that steer one iteration. `lns/parameters` explains each under the same name."""

    mean_removed: float
    longest_string: int
    split_rate: float
    near_customers: int
    far_routes: int
    priced_positions: int
    turn_rate: float
    tail_rate: float
    depot_rate: float
    vehicle_rate: float
    new_route_rate: float
    trade_rate: float
    mean_revived: float
    eager_rate: float

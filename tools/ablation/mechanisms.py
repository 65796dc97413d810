"""The mechanisms of `lns`: the parameters that leave each out, and the samples for it."""

from collections.abc import Mapping
from typing import NamedTuple


class Mechanism(NamedTuple):
    """The parameters that leave a mechanism out, and the samples on which that is tried."""

    off: Mapping[str, float | str]
    samples: tuple[str, ...]


def _without(name: str, *samples: str) -> Mechanism:
    return Mechanism({"without": name}, samples)


_FLEETS = ("mixed fleets", "wholesalers", "shifts")
_CLRP = ("CLRP", "large CLRP", "CLRP, long")
_WINDOWS = "mdvrptw, mtvrptw"
_SHORT = ("CLRP, short", "classic")
MECHANISMS = {
    "race": Mechanism(
        {"racers": 1}, (*_CLRP, "far towns", "mixed fleets", "wholesalers", "barred vehicles")
    ),
    "rivals": _without("rivals", *_CLRP),
    "outposts": _without("outposts", "far towns", "cheap far depots"),
    "least size": _without("least size", "full depots", "whole orders"),
    "choosing": Mechanism({"choosing_rate": 0}, ("far towns", "full depots")),
    "transfers": _without("transfers", *_FLEETS),
    "new starts": Mechanism({"restart_rate": 0}, (*_CLRP, "mixed fleets", "far towns")),
    "narrower fleets": Mechanism({"narrow_rate": 0}, ("mixed fleets", "shifts")),
    "soft annealings": Mechanism({"soft_rate": 0}, _FLEETS),
    "lesser fleets": Mechanism({"fewer_rate": 0}, _FLEETS),
    "other fleets": Mechanism({"other_fleet_rate": 0}, ("wholesalers", "shifts")),
    "polishing": _without("polishing", "wholesalers", "shifts"),
    "crossing": _without("crossing", "two workers, large"),
    "bulk": _without("bulk", "long routes"),
    "pilots": _without("pilots", "clustered, windows", "clustered"),
    "pressure": _without("pressure", "long routes", "full routes"),
    "recombination": Mechanism({"pool_routes": 0}, ("CLRP",)),
    "rounds": _without("rounds", "pcvrptw", "optional customers"),
    "eager insertion": Mechanism({"eager_rate": 0}, ("pcvrptw", "optional customers")),
    "skip discount": _without("skip discount", "dear skips"),
    "fixing skips": _without("fixing skips", "dear skips"),
    "avoiding": _without("avoiding", "huge distances"),
    "window profile": _without("windows", _WINDOWS, "vrptw"),
    "barred profile": _without("barred", "sdvrptw", "sdvrptw, long", "barred vehicles"),
    "sparse profile": _without("sparse", "missing roads"),
    "tails": Mechanism({"tail_rate": 0}, (*_SHORT, _WINDOWS, "long routes")),
    "split strings": Mechanism({"split_rate": 0}, (*_SHORT, _WINDOWS, "pcvrptw, long routes")),
    "depot moves": Mechanism({"depot_rate": 0}, _SHORT),
    "new routes": Mechanism({"new_route_rate": 0}, (*_SHORT, "mixed fleets", "pcvrptw")),
    "far routes": Mechanism({"far_routes": 0}, (*_SHORT, "mixed fleets")),
    "vehicle moves": Mechanism({"vehicle_rate": 0}, ("shifts",)),
    "trades": Mechanism({"trade_rate": 0}, ("shifts",)),
}

"""The parameters of `lns`. conf/params/lns.yaml has their values."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any, Literal

from lrp.lns.profiles import PROFILES
from lrp.model.errors import InputError, unknown
from lrp.toolkit.parameters import Checked, Count, Positive, Share, Size

# The mechanisms that no other parameter turns off. A profile can be left out by its name.
Mechanism = Literal[
    "nothing", "rivals", "outposts", "least size", "transfers", "polishing", "rounds",
    "skip discount", "fixing skips", "avoiding", "bulk", "pilots", "pressure", "crossing", "sparse",
    "windows", "barred",
]  # fmt: skip
_EXAMPLE = "{windows: {hot: 1.5}}"


@dataclass(frozen=True)
class Parameters(Checked):
    """The parameters of `lns`. A rate is a share of the iterations or of the annealings."""

    iterations_per_customer: Positive  # the budget, when none is given
    fleet_budget: Positive  # the factor on that budget for several vehicle types with shifts
    mean_removed: Positive  # customers that an iteration removes, in the mean
    longest_string: Size  # the most customers removed from one route
    split_rate: Share  # the share of the removed strings that spare their middle
    near_customers: Count  # nearest customers whose routes are tried for an insertion
    far_routes: Count  # further routes tried, drawn at random
    priced_positions: Size  # the shortest detours in a long route that a variant's function prices
    turn_rate: Share  # the share of iterations that reverse stops, under a variant's function
    tail_rate: Share  # the share of iterations that begin by swapping two routes' tails
    depot_rate: Share  # the same for moving a route to another depot
    vehicle_rate: Share  # the same for giving it another vehicle
    new_route_rate: Share  # the same for starting a new route
    trade_rate: Share  # the share of iterations in which an insertion may call for a larger vehicle
    mean_revived: Positive  # skipped customers that an iteration tries to insert, in the mean
    eager_rate: Share  # the share of iterations that insert them for more than their skip cost
    skip_premium: Share  # the most by which skip costs rise before a long annealing, as a share
    move_tolerance: Positive  # under windows, the most that a whole route's change costs, in edges
    infeasible_share: Share  # the share of the time for which a route should at first break a limit
    infeasible_decay: Share  # the factor by which that share falls during an annealing
    penalty_step: Share  # how fast the penalties follow
    hot: Positive  # the first temperature of an annealing, in mean edge costs
    warm: Positive  # the temperature at which the first routes are put in order
    cold: Positive  # the temperature toward which an annealing cools before it is quenched
    transport_weight: Positive  # of the transport problem in the estimate of a set of depots
    trial_iterations: Positive  # of a trial, for each customer that a change of depots disturbs
    racers: Size  # sets of depots that enter the race
    region: Size  # customers that an annealing takes on, in the mean
    wide_region: Size  # the same for the annealings that shift load between depots
    opening_share: Share  # the most of the budget for the first annealing of wide regions
    opening_iterations: Positive  # the most iterations of that annealing, for each customer
    restart_rate: Share  # the share of the annealings that begin with new routes
    narrow_rate: Share  # the share of those that have fewer or smaller vehicles
    choosing_rate: Share  # the share of the annealings that may open and close small depots
    soft_rate: Share  # the share of the annealings that may reshape a fleet of dear vehicles
    fewer_rate: Share  # the share of the annealings that do with a dear vehicle fewer, or smaller
    other_fleet_rate: Share  # the share that begin from a runner-up with other dear vehicles
    anneal_iterations: Positive  # of a longer annealing, for each customer
    pool_routes: Count  # further routes for set partitioning, for each 100 customers; 0 for none
    explore_end: Share  # the share of the budget that is spent when the trials end, at the latest
    race_end: Share  # the same for the race
    anneal_end: Share  # the same for the last turn of a rival set
    partition_end: Share  # the share at which the leader is recombined for the last time
    profiles: dict[str, dict[str, float]]  # for kinds of instance, values that replace the above
    without: Mechanism  # a mechanism to leave out, in order to measure what it gains

    def __post_init__(self) -> None:
        super().__post_init__()
        if not isinstance(self.profiles, dict):
            raise InputError(f"profiles is {self.profiles!r}; write as in {_EXAMPLE}")
        checked = {name: self._checked_profile(name) for name in sorted(self.profiles, key=str)}
        object.__setattr__(self, "profiles", checked)

    def _checked_profile(self, name: str) -> dict[str, float]:
        """The profile's values in one order and representation, as the key of a run needs them."""
        values: Any = self.profiles[name]
        if name not in PROFILES:
            raise unknown("profile", name, PROFILES)
        if not isinstance(values, dict):
            raise InputError(f"the profile {name} is {values!r}; write as in {_EXAMPLE}")
        known = [each for each in vars(self) if each not in ("profiles", "without")]
        for parameter in values:
            if parameter not in known:
                raise unknown(f"parameter of the profile {name}", parameter, known)
        try:
            changed = replace(self, profiles={}, **values)
        except InputError as error:
            raise InputError(f"the profile {name}: {error}") from None
        return {parameter: getattr(changed, parameter) for parameter in sorted(values)}

    def under(self, profiles: Iterable[str]) -> "Parameters":
        """The parameters with the values of these profiles in place. A later profile wins."""
        values: dict[str, Any] = {}
        for name in profiles:
            if name != self.without:
                values |= self.profiles.get(name, {})
        return replace(self, profiles={}, **values)

"""The parameters of `lns`. conf/params/lns.yaml has their values."""

from dataclasses import dataclass

from lrp.model.errors import InputError
from lrp.toolkit.parameters import Checked, Count, Positive, Share, Size


@dataclass(frozen=True)
class Parameters(Checked):
    iterations_per_customer: Positive  # the budget, when none is given
    mean_removed: Positive  # customers that an iteration removes, in the mean
    longest_string: Size  # the most customers removed from one route
    split_rate: Share  # the share of strings that spare their middle
    split_growth: Share  # the chance that the spared stretch grows by one more
    blink_rate: Share  # the chance that an insertion skips a position
    near_customers: Count  # nearest customers whose routes are tried for an insertion
    far_routes: Count  # further routes tried, drawn at random
    tail_rate: Share  # the share of iterations that begin by swapping two routes' tails
    depot_rate: Share  # the same for moving a route to another depot
    vehicle_rate: Share  # the same for giving it another vehicle
    new_route_rate: Share  # the same for starting a new route
    infeasible_share: Share  # the share of the time for which a limit should be broken
    penalty_step: Share  # how fast the penalties follow
    hot: Positive  # the first temperature of an annealing, in mean edge costs
    heat_spread: Positive  # later annealings start up to so many times hotter
    warm: Positive  # the first temperature for routes that are already good
    cold: Positive  # the last temperature
    transport_weight: Positive  # of the transport problem in the estimate of a set of depots
    trial_iterations: Positive  # of a trial, for each customer that a change of depots disturbs
    racers: Size  # sets of depots that enter the race
    restart_rate: Share  # the share of the longer annealings that begin with new routes
    anneal_iterations: Positive  # of a longer annealing, for each customer
    pool_routes: Count  # routes for set partitioning; 0 for none
    explore_end: Share  # the share of the budget that is spent when exploring ends
    race_end: Share  # the same for the race
    anneal_end: Share  # the same for annealing
    partition_end: Share  # the same for recombining

    def __post_init__(self) -> None:
        super().__post_init__()
        if not self.explore_end <= self.race_end <= self.anneal_end <= self.partition_end:
            raise InputError(
                "explore_end, race_end, anneal_end and partition_end must not decrease"
            )

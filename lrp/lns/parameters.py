"""The parameters of `lns`. conf/params/lns.yaml has their values."""

from dataclasses import dataclass

from lrp.model.errors import InputError
from lrp.toolkit.parameters import Checked, Count, Positive, Share, Size


@dataclass(frozen=True)
class Parameters(Checked):
    iterations_per_customer: Positive  # the budget, when none is given
    mean_removed: Positive  # customers
    longest_string: Size
    split_rate: Share  # of strings, which then spare their middle
    split_growth: Share
    blink_rate: Share
    near_customers: Count  # their routes are tried for an insertion
    far_routes: Count  # and so many more, drawn at random
    tail_rate: Share  # of iterations that begin with each move of a whole route
    depot_rate: Share
    vehicle_rate: Share
    new_route_rate: Share
    infeasible_share: Share  # of the time, which the penalties aim at
    penalty_step: Share
    hot: Positive  # temperatures, in mean edge costs
    heat_spread: Positive  # later annealings start up to so many times hotter
    warm: Positive
    cold: Positive
    transport_weight: Positive
    trial_iterations: Positive  # for each customer that a change of depots disturbs
    racers: Size
    restart_rate: Share  # of the longer annealings, which then begin with new routes
    anneal_iterations: Positive  # for each customer
    pool_routes: Count  # 0 for no set partitioning
    explore_end: Share  # the share of the budget that is spent when each phase ends
    race_end: Share
    anneal_end: Share
    partition_end: Share

    def __post_init__(self) -> None:
        super().__post_init__()
        if not self.explore_end <= self.race_end <= self.anneal_end <= self.partition_end:
            raise InputError(
                "explore_end, race_end, anneal_end and partition_end must not decrease"
            )

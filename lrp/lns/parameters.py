"""The parameters of `lns`. conf/params/lns.yaml has their values."""

from dataclasses import dataclass, replace

from lrp.toolkit.parameters import Checked, Count, Positive, Share, Size


@dataclass(frozen=True)
class Parameters(Checked):
    without: str  # a mechanism to leave out, so that its gain can be measured
    iterations_per_customer: Positive  # the budget, when none is given
    fleet_budget: Positive  # the factor on that budget for several vehicle types with shifts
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
    trade_rate: Share  # the share of iterations in which an insertion may call for a larger vehicle
    mean_revived: Positive  # skipped customers that an iteration tries to insert, in the mean
    eager_rate: Share  # the share of iterations that insert them for more than their skip cost
    skip_premium: Share  # the most by which skip costs rise before a long annealing, as a share
    move_tolerance: Positive  # under windows, the most that a whole route's change costs, in edges
    infeasible_share: Share  # the share of the time for which a route should at first break a limit
    infeasible_decay: Share  # the factor by which that share falls during an annealing
    penalty_step: Share  # how fast the penalties follow
    hot: Positive  # the first temperature of an annealing, in mean edge costs
    heat_spread: Positive  # the hottest annealings start so many times hotter than the coolest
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
    # Windows leave a customer few places to go, and call for more heat and larger ruins.
    window_mean_removed: Positive  # `mean_removed` with time windows
    window_longest_string: Size  # `longest_string` with time windows
    window_hot: Positive  # `hot` with time windows
    window_cold: Positive  # `cold` with time windows
    window_restart_rate: Share  # `restart_rate` with time windows
    window_opening_share: Share  # `opening_share` with time windows
    window_opening_iterations: Positive  # `opening_iterations` with time windows
    window_wide_region: Size  # `wide_region` with time windows
    window_heat_spread: Positive  # `heat_spread` with time windows
    window_infeasible_decay: Share  # `infeasible_decay` with time windows
    window_near_customers: Count  # `near_customers` with time windows
    window_far_routes: Count  # `far_routes` with time windows
    window_tail_rate: Share  # `tail_rate` with time windows
    window_blink_rate: Share  # `blink_rate` with time windows
    # Where windows meet many barred vehicles, a broken limit is hard to mend, so fewer are broken.
    barred_hot: Positive  # `hot` with windows and barred vehicles
    barred_mean_removed: Positive  # `mean_removed` with windows and barred vehicles
    barred_opening_share: Share  # `opening_share` with windows and barred vehicles
    barred_infeasible_share: Share  # `infeasible_share` with windows and barred vehicles
    barred_vehicle_rate: Share  # `vehicle_rate` with windows and barred vehicles
    barred_trade_rate: Share  # `trade_rate` with windows and barred vehicles
    barred_move_tolerance: Positive  # `move_tolerance` with windows and barred vehicles
    barred_split_rate: Share  # `split_rate` with windows and barred vehicles
    barred_blink_rate: Share  # `blink_rate` with windows and barred vehicles
    # Where many roads are missing, good routes are slow to form, and need one long annealing.
    sparse_opening_share: Share  # `opening_share` with many missing roads
    sparse_restart_rate: Share  # `restart_rate` with many missing roads
    sparse_heat_spread: Positive  # `heat_spread` with many missing roads
    sparse_mean_removed: Positive  # `mean_removed` with many missing roads
    sparse_longest_string: Size  # `longest_string` with many missing roads
    sparse_cold: Positive  # `cold` with many missing roads
    sparse_near_customers: Count  # `near_customers` with many missing roads
    sparse_explore_end: Share  # `explore_end` with many missing roads
    sparse_race_end: Share  # `race_end` with many missing roads

    def preferring(self, prefix: str) -> "Parameters":
        """The same, with each parameter that has this prefix in the place of its namesake."""
        own = {k.removeprefix(prefix): v for k, v in vars(self).items() if k.startswith(prefix)}
        return replace(self, **own)

"""The parameters that several of the published methods share.

A comment gives the papers' symbols, a colon and the meaning; docs/algorithms.md is written from it.
"""

from dataclasses import dataclass

from lrp.papers.procedures.routing.tours import Heuristic, available
from lrp.toolkit.parameters import Amount, Checked, Count, Positive, Size


@dataclass(frozen=True)
class Construction(Checked):
    """The parameters of the construction phase, which builds the initial solution S0."""

    tour: Heuristic  # `lkh`, or `builtin` for 2-opt and Or-opt
    assignments: Size  # the most starts whose assignment problem is solved
    assign_opening_costs: bool  # the assignment counts the depots' opening costs
    duration_reserve: Amount  # theta: shortest depot edges that a cluster leaves time for
    overtime_penalty: Amount  # sigma: the price of overtime in the assignment
    screened_starts: Count  # so many best starts get VRPH before one is chosen
    splits: Count  # N_split, N_s: routes that splitting tries; with none, no VRPH either
    split_edges: Size  # the longest edges of a route, of which each pair is cut
    vrph_moves: Count  # moves of one annealing in VRPH, for each customer
    vrph_ejections: Count  # ejections in one round of VRPH, for each customer

    def __post_init__(self) -> None:
        super().__post_init__()
        # What is recorded with a run must be what ran.
        object.__setattr__(self, "tour", available(self.tour))


@dataclass(frozen=True)
class Improvement(Construction):
    """The parameters of every method that improves the result of the construction phase."""

    # if above 0, the search begins again from its best until it has had so many seconds, times n
    search_time: Amount


@dataclass(frozen=True)
class Granular(Checked):
    """The parameters of the sparse graph, and of its turns between narrow and wide."""

    granular: bool  # false searches the complete graph
    sparsification: Positive  # beta_0: the longest short edge, in mean edges
    wide_sparsification: Positive  # beta_d, beta_n, beta_f: the same for the wide graph
    # N_movbeta, N_s, N_beta: iterations with no new best before it, times n
    narrow_period: Positive
    wide_period: Amount  # N_moviter, N_r, N_int: iterations on the wide graph, times n
    all_edges: bool  # a move needs all its new edges in the graph, not just one


@dataclass(frozen=True)
class Penalised(Checked):
    """The parameters of the penalties at which a search may break limits."""

    route_penalty: Positive  # alpha_r, gamma_r: the first price of a unit of overload, in F1(S0)
    depot_penalty: Positive  # alpha_d, gamma_d: the same for a depot
    penalty_min: Amount  # alpha_min, gamma_min: the least price, in F1(S0); 0 is one unit of cost
    penalty_floor: Amount  # if above 0, the least price in mean edges for a mean demand instead
    penalty_max: Positive  # alpha_max, gamma_max: the greatest price, in F1(S0)
    penalty_increase: Positive  # i_pen, delta_inc: the factor after a period of broken limits
    penalty_decrease: Positive  # r_pen, delta_red: the factor after a period of kept limits
    penalty_period: Size  # N_movpen, N_fact: that period, in steps


@dataclass(frozen=True)
class Tabu(Checked):
    """The parameters of a tabu search's steps."""

    tenure_min: Count  # t_min: the fewest steps for which a move is tabu
    tenure_max: Count  # t_max: the most
    frequency_penalty: Amount  # a worsening move costs more, the more often its nodes have moved
    tabu_added: bool  # a move's new edges may not be dropped, as its old ones may not return
    idle_moves: bool  # a step may stay within one route without improving it


@dataclass(frozen=True)
class Diversified(Improvement, Granular, Penalised, Tabu):
    """The parameters of the tabu searches of the thesis and of the GITS paper."""

    iterations: Amount  # N_stop, Max_Iter: passes of the main loop, times n
    patience: Size  # steps with no better solution that end the search of a neighbourhood
    detour_penalty: Amount  # g, h: the scale of the second diversification
    latest_step: bool  # its Delta is the latest change of F2, not the largest so far
    vrph_period: Amount  # N_g, N_div, N_third: iterations between VRPHs, times n; 0 for never
    vrph_on_latest: bool  # that VRPH starts from the current solution, not the cheapest so far

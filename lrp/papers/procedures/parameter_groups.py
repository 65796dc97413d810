"""The parameters that several of the published methods share, with the papers' symbols."""

from dataclasses import dataclass

from lrp.papers.procedures.tours import Heuristic, available
from lrp.toolkit.parameters import Amount, Checked, Count, Positive, Size


@dataclass(frozen=True)
class Construction(Checked):
    tour: Heuristic
    assignments: Size  # the most starts whose assignment problem is solved
    duration_reserve: Amount  # theta
    overtime_penalty: Amount  # sigma
    splits: Count  # N_split; with none, VRPH is not applied either
    split_edges: Size
    vrph_moves: Count  # of one annealing, for each customer
    vrph_ejections: Count  # trials for each customer

    def __post_init__(self) -> None:
        super().__post_init__()
        # What is recorded with a run must be what ran.
        object.__setattr__(self, "tour", available(self.tour))


@dataclass(frozen=True)
class Granular(Checked):
    granular: bool  # false searches the complete graph
    sparsification: Positive  # beta_0
    wide_sparsification: Positive  # beta_n, beta_d or beta_f
    narrow_period: Positive  # N_s, N_movbeta or N_beta, times n
    wide_period: Amount  # N_r, N_moviter or N_int, times n


@dataclass(frozen=True)
class Penalised(Checked):
    """Factors are for a unit of excess, as shares of F1(S0)."""

    route_penalty: Positive  # alpha_r
    depot_penalty: Positive  # alpha_d
    penalty_min: Amount  # and never under one unit of cost
    penalty_max: Positive
    penalty_increase: Positive
    penalty_decrease: Positive
    penalty_period: Size  # N_fact, in iterations


@dataclass(frozen=True)
class Tabu(Checked):
    tenure_min: Count
    tenure_max: Count


@dataclass(frozen=True)
class Diversified(Construction, Granular, Penalised, Tabu):
    """The tabu searches of the thesis and of the GITS paper."""

    iterations: Amount  # N_stop, times n
    detour_penalty: Amount  # g or h
    vrph_period: Amount  # N_g, N_div or N_third, times n; 0 for never

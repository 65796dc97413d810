# For each set in conf/params, the parameters whose default its paper gives: for `all` of its
# methods, or for one. Every other value is our choice. An ingredient that a paper lacks counts as
# given while it is switched off.
lrph:
  all: [tour, assign_opening_costs, screened_starts, splits, search_time, granular, sparsification,
    wide_sparsification, penalty_floor, frequency_penalty, idle_moves]
  gsa: [penalty_min, penalty_max, penalty_increase, penalty_decrease, penalty_period, temperature,
    cooling]
  gvns: [narrow_period, wide_period]
  pgts: [narrow_period, wide_period, penalty_min, penalty_max, penalty_increase, penalty_decrease,
    penalty_period, tenure_min, tenure_max, patience, probability_increase, probability_decrease]
thesis:
  all: [tour, assign_opening_costs, screened_starts, splits, split_edges, vrph_ejections,
    search_time, granular, all_edges, sparsification, wide_sparsification, narrow_period,
    wide_period, penalty_floor, penalty_period, frequency_penalty, idle_moves, vrph_on_latest,
    iterations]
  hgts: [route_penalty, depot_penalty, penalty_min, penalty_max, penalty_increase, penalty_decrease,
    tenure_min, tenure_max, detour_penalty, vrph_period, perturbation_period]
  gtvns: [route_penalty, depot_penalty, penalty_min, penalty_max, penalty_increase,
    penalty_decrease, tenure_min, tenure_max, detour_penalty, vrph_period]
  gsa: [temperature, cooling, cooling_period]
thesis-mdvrp:
  all: [tour, assign_opening_costs, duration_reserve, screened_starts, splits, split_edges,
    search_time, granular, all_edges, sparsification, wide_sparsification, narrow_period,
    wide_period, route_penalty, duration_penalty, penalty_min, penalty_floor, penalty_max,
    penalty_increase, penalty_decrease, penalty_period, tenure_min, tenure_max, frequency_penalty,
    idle_moves, iterations, detour_penalty, vrph_period, vrph_on_latest, perturbation_period,
    splitting_period, swapping_period]
gits:
  all: [tour, assign_opening_costs, screened_starts, splits, split_edges, search_time, granular,
    sparsification, wide_sparsification, narrow_period, wide_period, route_penalty, depot_penalty,
    penalty_min, penalty_floor, penalty_max, penalty_increase, penalty_decrease, penalty_period,
    tenure_min, tenure_max, frequency_penalty, idle_moves, iterations, detour_penalty, vrph_period,
    vrph_on_latest, perturbation_period]
hfvrp:
  all: [neighbourhood, iterations, granular, all_edges, sparsification, wide_sparsification,
    narrow_period, wide_period, tenure_min, tenure_max, frequency_penalty, idle_moves]
haco:
  all: [tour, assign_opening_costs, screened_starts, search_time, pheromone_weight,
    visibility_weight, evaporation, deposit]

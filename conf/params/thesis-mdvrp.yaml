# Chapter 4 of the thesis. docs/algorithms.md explains the values that it lacks.
hybrid: &construction
  splits: 3
  split_edges: 2
  vrph_ejections: 3
eltg:
  <<: *construction
  iterations: 10
  granular: true
  sparsification: 1.2
  wide_sparsification: 2.4
  narrow_period: 2.5
  wide_period: 1
  duration_penalty: 0.0025
  route_penalty: 0.001875
  depot_penalty: 0.001875
  penalty_min: 0
  penalty_max: 0.04
  penalty_increase: 2.0
  penalty_decrease: 0.5
  penalty_period: 10
  tenure_min: 5
  tenure_max: 10
  detour_penalty: 0.02
  vrph_period: 0.6
  perturbation_period: 0.55
  splitting_period: 0.7
  swapping_period: 0.9

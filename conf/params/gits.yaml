# Section 4.1 of the GITS paper. Some values are ours; docs/algorithms.md marks them.
gits:
  splits: 2
  iterations: 7
  granular: true
  sparsification: 1.8
  wide_sparsification: 2.4
  narrow_period: 2
  wide_period: 1
  depot_penalty: 0.0075
  route_penalty: 0.005
  penalty_min: 0
  penalty_max: 0.04
  penalty_increase: 2.0
  penalty_decrease: 0.3
  penalty_period: 10
  tenure_min: 3
  tenure_max: 6
  detour_penalty: 0.01
  vrph_period: 1.5
  perturbation_period: 0.2
  patience: 5

# Chapters 2 and 3 of the thesis. Some values are ours; docs/algorithms.md marks them.
hybrid: {splits: 0}
hgts:
  <<: &penalised
    granular: true
    penalty_min: 0
    penalty_max: 0.04
    penalty_increase: 2.0
    penalty_decrease: 0.3
    penalty_period: 10
  splits: 7
  iterations: 10
  sparsification: 1.5
  wide_sparsification: 2.4
  narrow_period: 2
  wide_period: 1
  depot_penalty: 0.01
  route_penalty: 0.0075
  tenure_min: 5
  tenure_max: 10
  detour_penalty: 0.02
  vrph_period: 1.5
  perturbation_period: 0.2
  patience: 1
gtvns:
  <<: *penalised
  splits: 3
  iterations: 7
  sparsification: 1.8
  wide_sparsification: 2.4
  narrow_period: 2
  wide_period: 1
  depot_penalty: 0.0075
  route_penalty: 0.005
  tenure_min: 3
  tenure_max: 8
  detour_penalty: 0.01
  vrph_period: 1.5
  patience: 5
gsa:
  <<: *penalised
  splits: 7
  iterations: 6000
  sparsification: 1.5
  wide_sparsification: 2.5
  narrow_period: 2000
  wide_period: 1000
  depot_penalty: 0.0075
  route_penalty: 0.005
  temperature: 1000
  cooling: 0.9
  cooling_period: 1200

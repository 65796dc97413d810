# Table 1 of the LRPH paper. Some values are ours; docs/algorithms.md marks them.
hybrid: {splits: 0}
gvns: &granular
  splits: 0
  granular: true
  sparsification: 1.5
  wide_sparsification: 3.0
  narrow_period: 1
  wide_period: 1
  route_penalty: 1
  depot_penalty: 1
  penalty_min: 1
  penalty_max: 100
  penalty_increase: 1.1
  penalty_decrease: 0.9090909090909091
  penalty_period: 10
gsa:
  <<: *granular
  narrow_period: 1200 # N_s = N_r = 1, where the paper's GSA counts an iteration for each cooling
  wide_period: 1200
  temperature: 100
  cooling: 0.97
  cooling_period: 1200
  iterations: 6000
pgts:
  <<: *granular
  tenure_min: 7
  tenure_max: 49
  patience: 10
  probability_increase: 0.1
  probability_decrease: 0.1

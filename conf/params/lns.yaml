# One set for all instances.
lns:
  iterations_per_customer: 10000
  mean_removed: 8
  longest_string: 7
  split_rate: 0.5
  split_growth: 0.9
  blink_rate: 0.01
  near_customers: 12
  far_routes: 1
  tail_rate: 0.06
  depot_rate: 0.02
  vehicle_rate: 0.1
  new_route_rate: 0.01
  infeasible_share: 0.2
  penalty_step: 0.02
  hot: 0.9
  warm: 0.15
  cold: 0.03
  transport_weight: 0.8
  trial_iterations: 140
  racers: 12
  anneal_iterations: 700
  pool_routes: 200
  explore_end: 0.24
  race_end: 0.52
  anneal_end: 0.82
  partition_end: 0.92

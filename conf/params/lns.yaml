# One set for all instances. lrp/lns/parameters.py explains each parameter.
lns:
  iterations_per_customer: 10000
  fleet_budget: 2.4
  mean_removed: 6.5
  longest_string: 6
  split_rate: 0.5
  near_customers: 10
  far_routes: 1
  priced_positions: 8
  turn_rate: 0.05
  tail_rate: 0.2
  depot_rate: 0.04
  vehicle_rate: 0.15
  new_route_rate: 0.025
  trade_rate: 0.3
  mean_revived: 4
  eager_rate: 0.4
  skip_premium: 0.6
  move_tolerance: 3
  infeasible_share: 0.1
  infeasible_decay: 0.3
  penalty_step: 0.02
  hot: 0.9
  warm: 0.2
  cold: 0.045
  transport_weight: 0.9
  trial_iterations: 140
  racers: 12
  region: 120
  wide_region: 900
  opening_share: 0.25
  opening_iterations: 1000
  restart_rate: 0.5
  narrow_rate: 0.5
  choosing_rate: 0.5
  soft_rate: 0.85
  fewer_rate: 0.6
  other_fleet_rate: 0.4
  anneal_iterations: 700
  pool_routes: 130
  explore_end: 0.24
  race_end: 0.6
  anneal_end: 0.82
  partition_end: 0.92
  without: nothing
  # A profile replaces values on a kind of instance. A value that you give holds on every instance.
  profiles:
    # Where many roads are missing, good routes are slow to form, and need one long annealing.
    sparse:
      opening_share: 0.7
      restart_rate: 0
      mean_removed: 5
      longest_string: 4
      cold: 0.08
      near_customers: 6
      explore_end: 0.15
      race_end: 0.25
    # Windows leave a customer few places to go, and call for more heat and larger ruins.
    windows:
      mean_removed: 10
      longest_string: 7
      hot: 1.2
      cold: 0.11
      restart_rate: 0.15
      opening_share: 0.8
      opening_iterations: 20000
      wide_region: 1500
      infeasible_decay: 0.05
      near_customers: 7
      far_routes: 0
      tail_rate: 0.1
    # Where windows meet many barred vehicles, a broken limit is hard to mend, so fewer are broken.
    barred:
      hot: 1.5
      mean_removed: 9
      opening_share: 0.88
      infeasible_share: 0.06
      vehicle_rate: 0.25
      trade_rate: 0.1
      move_tolerance: 6

# The public names that release 1.2.0 added.
commands:
  solve: [--column, --days-per-year, --depots, --problem]
  design: [-h, --rounding, --ignore, --column, --days-per-year, --depots, --encoding, --open,
    --close, --today, --alternatives, --growth, --seed, --time-limit, --effort, --workers, --out,
    --help]
  check: [--column, --days-per-year, --depots, --problem]
  export: [-h, --out, --help]
  verify: [-h, --help]
  template: [--days]
  convert: [--column, --days-per-year, --depots]
  generate: [-h, --customers, --depots, --clustering, --route-size, --vehicle-tightness,
    --depot-tightness, --window-width, --seed, --out, --help]
  bench: [--pairs, --seed, compiling, relations, roads]
settings: [columns, days_per_year, table.rivals, table.test_published, table.facts, table.columns,
  table.caption, table.label]
options:
  experiment: [gits-study-readings, haco-study-readings, hfvrp-study-double-exchange,
    lrph-study-equal-time, peers-time-windows, thesis-study-readings, thesis-study-readings-eltg,
    thesis-study-step]
  problem: [lrptw, mdvrptw, mtvrptw, pcvrptw, sdvrptw, vrptw]
  instances: [time-windows-42]
parameters:
  eltg: [search_time, latest_step, single_moves]
  gits: [search_time, latest_step]
  gsa: [search_time]
  gtvns: [search_time, latest_step]
  gvns: [search_time]
  haco: [search_time]
  hgts: [search_time, latest_step, single_moves]
  lns: [fleet_budget, mean_revived, eager_rate, move_tolerance, infeasible_decay, opening_share,
    opening_iterations, choosing_rate, soft_rate, fewer_rate, other_fleet_rate, window_mean_removed,
    window_longest_string, window_hot, window_cold, window_restart_rate, window_opening_share,
    window_opening_iterations, window_wide_region, window_heat_spread, window_infeasible_decay,
    window_near_customers, window_far_routes, window_tail_rate, window_blink_rate, barred_hot,
    barred_mean_removed, barred_opening_share, barred_infeasible_share, barred_vehicle_rate,
    barred_trade_rate, barred_move_tolerance, barred_split_rate, barred_blink_rate,
    sparse_opening_share, sparse_restart_rate, sparse_heat_spread, sparse_mean_removed,
    sparse_longest_string, sparse_cold, sparse_near_customers, sparse_explore_end, sparse_race_end,
    skip_premium]
  pgts: [search_time]
make: []

# The public names of release 1.0.0.
commands:
  solve: [-h, --help, --rounding, --encoding, --open, --close, --algorithm, --seed, --time-limit,
    --iterations, --start, --out, --plot]
  check: [-h, --help, --rounding, --encoding, --open, --close]
  run: [-h, --help, -m, --multirun, --cfg, --config-dir]
  tune: [-h, --help, --config-dir]
  table: [-h, --help]
  report: [-h, --help]
  ui: [-h, --help, --port]
  template: [-h, --help]
  convert: [-h, --help, --rounding, --encoding, --open, --close, --to]
  bench: [-h, --help]
settings: [name, only, rounding, encoding, seeds, time_limit, seconds_per_customer, iterations, output_dir,
  reference, cpu_index, runner.backend, runner.n_jobs, runner.address, runner.hard_limit, runner.memory_limit,
  tracking.uri, table.title, table.show, table.published, table.published_cpu, table.published_cpu_index,
  table.competitors, table.excluded, table.notes]
options:
  experiment: [demo, gits-table-1, gits-table-2, gits-table-3, gits-table-4, haco-table-2, haco-table-4,
    haco-table-5, hfvrp-table-3, hfvrp-table-4, hfvrp-table-5, hfvrp-table-6, lrph-table-2, lrph-table-3,
    lrph-table-4, lrph-table-5, peers, state-of-the-art, thesis-table-2.1, thesis-table-2.2, thesis-table-2.3,
    thesis-table-2.4, thesis-table-2.5, thesis-table-2.6, thesis-table-3.1, thesis-table-3.2, thesis-table-3.3,
    thesis-table-3.4, thesis-table-3.5, thesis-table-3.6, thesis-table-3.7, thesis-table-3.8, thesis-table-3.9,
    thesis-table-4.1, thesis-table-4.2]
  problem: [clrp, hfvrp, lrph, mdvrp]
  instances: [haco-barreto, haco-tuzun, pessoa-15, schneider-22, taillard-hd]
  algorithm: [eltg, exact, gits, gsa, gts, gtvns, gvns, haco, hgts, hybrid, lns, pgts, pyvrp, savings]
  params: [gits, haco, hfvrp, lns, lrph, paper, thesis, thesis-mdvrp]
  runner: [dask, joblib]
  tracking: [local]
parameters:
  eltg: [tenure_min, tenure_max, route_penalty, depot_penalty, penalty_min, penalty_max, penalty_increase,
    penalty_decrease, penalty_period, granular, sparsification, wide_sparsification, narrow_period,
    wide_period, tour, assignments, duration_reserve, overtime_penalty, splits, split_edges, vrph_moves,
    vrph_ejections, iterations, detour_penalty, vrph_period, perturbation_period, duration_penalty,
    splitting_period, swapping_period, swaps]
  exact: [seconds]
  gits: [tenure_min, tenure_max, route_penalty, depot_penalty, penalty_min, penalty_max, penalty_increase,
    penalty_decrease, penalty_period, granular, sparsification, wide_sparsification, narrow_period,
    wide_period, tour, assignments, duration_reserve, overtime_penalty, splits, split_edges, vrph_moves,
    vrph_ejections, iterations, detour_penalty, vrph_period, patience, perturbation_period]
  gsa: [route_penalty, depot_penalty, penalty_min, penalty_max, penalty_increase, penalty_decrease,
    penalty_period, granular, sparsification, wide_sparsification, narrow_period, wide_period, tour,
    assignments, duration_reserve, overtime_penalty, splits, split_edges, vrph_moves, vrph_ejections,
    temperature, cooling, cooling_period, iterations]
  gts: [tenure_min, tenure_max, granular, sparsification, wide_sparsification, narrow_period, wide_period,
    neighbourhood, iterations]
  gtvns: [tenure_min, tenure_max, route_penalty, depot_penalty, penalty_min, penalty_max, penalty_increase,
    penalty_decrease, penalty_period, granular, sparsification, wide_sparsification, narrow_period,
    wide_period, tour, assignments, duration_reserve, overtime_penalty, splits, split_edges, vrph_moves,
    vrph_ejections, iterations, detour_penalty, vrph_period, patience]
  gvns: [route_penalty, depot_penalty, penalty_min, penalty_max, penalty_increase, penalty_decrease,
    penalty_period, granular, sparsification, wide_sparsification, narrow_period, wide_period, tour,
    assignments, duration_reserve, overtime_penalty, splits, split_edges, vrph_moves, vrph_ejections]
  haco: [tour, assignments, duration_reserve, overtime_penalty, splits, split_edges, vrph_moves, vrph_ejections,
    rounds, colony_iterations, ants, pheromone_weight, visibility_weight, evaporation, deposit]
  hgts: [tenure_min, tenure_max, route_penalty, depot_penalty, penalty_min, penalty_max, penalty_increase,
    penalty_decrease, penalty_period, granular, sparsification, wide_sparsification, narrow_period,
    wide_period, tour, assignments, duration_reserve, overtime_penalty, splits, split_edges, vrph_moves,
    vrph_ejections, iterations, detour_penalty, vrph_period, perturbation_period]
  hybrid: [tour, assignments, duration_reserve, overtime_penalty, splits, split_edges, vrph_moves,
    vrph_ejections]
  lns: [iterations_per_customer, mean_removed, longest_string, split_rate, split_growth, blink_rate,
    near_customers, far_routes, tail_rate, depot_rate, vehicle_rate, new_route_rate, infeasible_share,
    penalty_step, hot, heat_spread, warm, cold, transport_weight, trial_iterations, racers, restart_rate,
    anneal_iterations, pool_routes, explore_end, race_end, anneal_end, partition_end]
  pgts: [tenure_min, tenure_max, route_penalty, depot_penalty, penalty_min, penalty_max, penalty_increase,
    penalty_decrease, penalty_period, granular, sparsification, wide_sparsification, narrow_period,
    wide_period, tour, assignments, duration_reserve, overtime_penalty, splits, split_edges, vrph_moves,
    vrph_ejections, patience, probability_increase, probability_decrease]
  pyvrp: [iterations]
  savings: []
make: [setup, demo, test, reproduce, reproduce-table-2, ui, bench]

# The public names of release 1.1.0.
commands:
  solve: [-h, --help, --rounding, --ignore, --encoding, --open, --close, --algorithm, --seed,
    --time-limit, --workers, --iterations, --bound, --start, --out, --plot, --tiles]
  check: [-h, --help, --rounding, --ignore, --encoding, --open, --close]
  run: [-h, --help, -m, --multirun, -c, --cfg, --resolve, -i, --info, -cn, --config-name, -cd,
    --config-dir, -cp, --config-path]
  reproduce: [-h, --help]
  tune: [-h, --help, -cd, --config-dir, -cp, --config-path]
  table: [-h, --help]
  report: [-h, --help]
  merge: [-h, --help]
  ui: [-h, --help, --port]
  template: [-h, --help]
  convert: [-h, --help, --rounding, --ignore, --encoding, --open, --close, --to]
  bench: [-h, --help, --against, moves, scale, release, reading, lab]
settings: [name, only, rounding, encoding, ignore, sweep, seeds, time_limit, seconds_per_customer,
  iterations, workers, output_dir, reference, cpu_index, runner.backend, runner.n_jobs,
  runner.address, runner.hard_limit, runner.memory_limit, runner.slurm, tracking.uri, table.title,
  table.show, table.published, table.quoted, table.published_cpu, table.published_cpu_index,
  table.competitors, table.excluded, table.unsolvable, table.notes]
options:
  experiment: [bounds, bounds-lrph, bounds-proofs, demo, gits-study-seeds, gits-table-1,
    gits-table-2, gits-table-3, gits-table-4, haco-study-ants, haco-table-2, haco-table-4,
    haco-table-5, hfvrp-study-neighbourhoods, hfvrp-table-3, hfvrp-table-4, hfvrp-table-5,
    hfvrp-table-6, lrph-study-explanations, lrph-study-granularity, lrph-table-2, lrph-table-3,
    lrph-table-4, lrph-table-5, peers, smio, smio-ablation, smio-large, smio-large-two-workers,
    smio-two-workers, state-of-the-art, thesis-study-eltg, thesis-study-ingredients,
    thesis-study-methods, thesis-study-starts, thesis-table-2.1, thesis-table-2.2, thesis-table-2.3,
    thesis-table-2.4, thesis-table-2.5, thesis-table-2.6, thesis-table-3.1, thesis-table-3.2,
    thesis-table-3.3, thesis-table-3.4, thesis-table-3.5, thesis-table-3.6, thesis-table-3.7,
    thesis-table-3.8, thesis-table-3.9, thesis-table-4.1, thesis-table-4.2]
  problem: [clrp, hfvrp, lrph, mdvrp]
  instances: [cordeau-100, haco-barreto, haco-tuzun, pessoa-15, schneider-22, taillard-hd]
  algorithm: [eltg, exact, gits, gsa, gts, gtvns, gvns, haco, hgts, hybrid, lns, pgts, pyvrp,
    savings]
  params: [gits, haco, hfvrp, lns, lrph, paper, repaired, thesis, thesis-mdvrp]
  runner: [dask, joblib, slurm]
  tracking: [local]
parameters:
  eltg: [tenure_min, tenure_max, frequency_penalty, tabu_added, idle_moves, route_penalty,
    depot_penalty, penalty_min, penalty_floor, penalty_max, penalty_increase, penalty_decrease,
    penalty_period, granular, sparsification, wide_sparsification, narrow_period, wide_period,
    all_edges, tour, assignments, assign_opening_costs, duration_reserve, overtime_penalty,
    screened_starts, splits, split_edges, vrph_moves, vrph_ejections, iterations, patience,
    detour_penalty, vrph_period, vrph_on_latest, perturbation_period, duration_penalty,
    splitting_period, swapping_period, swaps]
  exact: [seconds]
  gits: [tenure_min, tenure_max, frequency_penalty, tabu_added, idle_moves, route_penalty,
    depot_penalty, penalty_min, penalty_floor, penalty_max, penalty_increase, penalty_decrease,
    penalty_period, granular, sparsification, wide_sparsification, narrow_period, wide_period,
    all_edges, tour, assignments, assign_opening_costs, duration_reserve, overtime_penalty,
    screened_starts, splits, split_edges, vrph_moves, vrph_ejections, iterations, patience,
    detour_penalty, vrph_period, vrph_on_latest, perturbation_period]
  gsa: [route_penalty, depot_penalty, penalty_min, penalty_floor, penalty_max, penalty_increase,
    penalty_decrease, penalty_period, granular, sparsification, wide_sparsification, narrow_period,
    wide_period, all_edges, tour, assignments, assign_opening_costs, duration_reserve,
    overtime_penalty, screened_starts, splits, split_edges, vrph_moves, vrph_ejections, temperature,
    cooling, cooling_period, iterations]
  gts: [tenure_min, tenure_max, frequency_penalty, tabu_added, idle_moves, granular, sparsification,
    wide_sparsification, narrow_period, wide_period, all_edges, neighbourhood, iterations]
  gtvns: [tenure_min, tenure_max, frequency_penalty, tabu_added, idle_moves, route_penalty,
    depot_penalty, penalty_min, penalty_floor, penalty_max, penalty_increase, penalty_decrease,
    penalty_period, granular, sparsification, wide_sparsification, narrow_period, wide_period,
    all_edges, tour, assignments, assign_opening_costs, duration_reserve, overtime_penalty,
    screened_starts, splits, split_edges, vrph_moves, vrph_ejections, iterations, patience,
    detour_penalty, vrph_period, vrph_on_latest]
  gvns: [route_penalty, depot_penalty, penalty_min, penalty_floor, penalty_max, penalty_increase,
    penalty_decrease, penalty_period, granular, sparsification, wide_sparsification, narrow_period,
    wide_period, all_edges, tour, assignments, assign_opening_costs, duration_reserve,
    overtime_penalty, screened_starts, splits, split_edges, vrph_moves, vrph_ejections]
  haco: [tour, assignments, assign_opening_costs, duration_reserve, overtime_penalty,
    screened_starts, splits, split_edges, vrph_moves, vrph_ejections, rounds, colony_iterations,
    ants, pheromone_weight, visibility_weight, evaporation, deposit]
  hgts: [tenure_min, tenure_max, frequency_penalty, tabu_added, idle_moves, route_penalty,
    depot_penalty, penalty_min, penalty_floor, penalty_max, penalty_increase, penalty_decrease,
    penalty_period, granular, sparsification, wide_sparsification, narrow_period, wide_period,
    all_edges, tour, assignments, assign_opening_costs, duration_reserve, overtime_penalty,
    screened_starts, splits, split_edges, vrph_moves, vrph_ejections, iterations, patience,
    detour_penalty, vrph_period, vrph_on_latest, perturbation_period]
  hybrid: [tour, assignments, assign_opening_costs, duration_reserve, overtime_penalty,
    screened_starts, splits, split_edges, vrph_moves, vrph_ejections]
  lns: [iterations_per_customer, mean_removed, longest_string, split_rate, split_growth, blink_rate,
    near_customers, far_routes, tail_rate, depot_rate, vehicle_rate, new_route_rate, trade_rate,
    infeasible_share, penalty_step, hot, heat_spread, warm, cold, transport_weight,
    trial_iterations, racers, region, wide_region, restart_rate, narrow_rate, anneal_iterations,
    pool_routes, explore_end, race_end, anneal_end, partition_end]
  pgts: [tenure_min, tenure_max, frequency_penalty, tabu_added, idle_moves, route_penalty,
    depot_penalty, penalty_min, penalty_floor, penalty_max, penalty_increase, penalty_decrease,
    penalty_period, granular, sparsification, wide_sparsification, narrow_period, wide_period,
    all_edges, tour, assignments, assign_opening_costs, duration_reserve, overtime_penalty,
    screened_starts, splits, split_edges, vrph_moves, vrph_ejections, patience,
    probability_increase, probability_decrease]
  pyvrp: [iterations]
  savings: []
make: [setup, demo, test, reproduce, reproduce-table-2, reproduce-all, reproduce-studies, results,
  ui, bench]

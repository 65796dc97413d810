# On two of the seeds that were used in tuning.
instances: [smio]
variants:
  - lns
  - {label: no race, algorithm: lns, params: {racers: 1}}
  - {label: no new starts, algorithm: lns, params: {restart_rate: 0}}
  - {label: no recombination, algorithm: lns, params: {pool_routes: 0}}
seeds: [11, 12]
seconds_per_customer: 0.02
table:
  title: lns without one phase each, on the SMIO instances in n/50 seconds

# Every key of `lrp run`. docs/experiments.md says more.
defaults:
  - _self_
  - runner: joblib
  - tracking: local
  - experiment: null
  - problem: null
  - instances: null
  - algorithm: null
  - params: null

name: null # of the experiment and its folder
problem: {name: null, instances: []}
instances: {sources: []}
only: []
rounding: null
encoding: null
algorithm: {}
params: {}
variants: []
seeds: [1]
time_limit: null # CPU seconds for each run
seconds_per_customer: null
iterations: null
output_dir: outputs
reference: published # or best-known
cpu_index: null # this machine's PassMark score
table:
  title: null
  show: [instances, summary, sweep]
  published: [] # tables of data/published.csv
  published_cpu: Core Duo 2.0 GHz
  published_cpu_index: 1398
  competitors: null # a table of data/competitors.csv
  excluded: []
  notes: []

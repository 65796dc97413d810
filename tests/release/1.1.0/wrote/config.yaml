# Give this file to lrp run as experiment= to repeat the experiment.
name: stored
problem:
  name: null
  instances: []
instances:
  sources:
  - samples/clrp-12
  - samples/lrph-12
only: []
rounding: null
encoding: null
ignore: []
algorithm: []
params: {}
overrides: {}
variants:
- algorithm: lns
seeds:
- 1
- 2
time_limit: null
seconds_per_customer: null
iterations: 2000
workers: 2
output_dir: outputs
reference: published
cpu_index: null
table:
  title: null
  show:
  - instances
  - summary
  - sweep
  published: []
  quoted: []
  published_cpu: Core Duo 2.0 GHz
  published_cpu_index: 1398
  competitors: null
  excluded: []
  unsolvable: []
  notes: []
runner:
  backend: joblib
  n_jobs: -1
  address: null
  hard_limit: null
  memory_limit: null
  slurm: {}
tracking:
  uri: null

name: study
problem:
  name: null
  instances: []
  file: code/study/tolls.yaml
rounding: null
encoding: null
ignore: []
columns:
- sacks=demand
days_per_year: 100
algorithm: []
params: {}
overrides: {}
variants:
- algorithm: code/study/built.yaml
- algorithm: code/study/cooler.yaml
seeds:
- 1
time_limit: null
seconds_per_customer: null
iterations: null
workers: 1
reference: published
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
  rivals: []
  test_published: false
  facts:
  - rounds
  columns:
  - best
  - gap
  - s
  caption: Tolls
  label: tab:tolls
  excluded: []
  unsolvable: []
  notes: []
instances:
- instances/study/stops

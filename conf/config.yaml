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
problem:
  name: null
  instances: []
  file: null # a variant of your own
  parameters: {} # of that variant; they win over those in its file
instances: {sources: []}
only: []
rounding: null
encoding: null
ignore: [] # columns and tables of your own data to go on without
columns: [] # what columns of your own data mean, such as rent=opening_cost
keep: [] # the rows of your own data that count, such as 'status=open'
days_per_year: null # converts yearly, monthly and weekly figures to a day
algorithm: []
params: {}
overrides: {} # the params.X of the command line, which win over a variant's own
variants: []
sweep: [] # the points of a sweep, as an experiment's config.yaml lists them
seeds: [1]
time_limit: null # CPU seconds for each run
seconds_per_customer: null
iterations: null
workers: 1 # threads of each run of lns, or auto
output_dir: outputs
reference: published # or best-known, or lower-bound
cpu_index: null # PassMark's single-thread rating of this CPU; it is remembered
table:
  title: null
  show: [instances, summary, sweep] # the first is the shape of the files named table
  published: [] # tables of data/published.csv
  quoted: [] # columns of those tables to show though no variant stands beside them
  published_cpu: Core Duo 2.0 GHz
  published_cpu_index: 1398 # as printed
  competitors: null # a table of data/competitors.csv
  others: [] # TABLE/METHOD of data/rivals.csv, with wildcards: the rivals that the paper prints
  rivals: [] # methods of data/recent.csv to show on each instance, or [all]
  test_published: false # whether published columns enter the report's tests and profile
  facts: [] # numbers of context.facts to show as columns
  columns: [] # of each method in the journal's tables, such as [best, gap, s]
  caption: null # of the journal's tables; by default the title
  label: null # their LaTeX label; by default tab:NAME
  excluded: []
  unsolvable: [] # instances known to have no solution; finding none there is no failure
  notes: []

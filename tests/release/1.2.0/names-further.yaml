# The public names of release 1.2.0, which is commit 3f08a35, that no names.yaml lists.
commands:
  run: [job, all, config, defaults, defaults-tree, plugins, searchpath]
settings: [algorithm, params, overrides, variants, instances.sources, problem.name,
  problem.instances, problem.file]
options: {}
parameters: {}
make: [test-quick, lint, speed-results, pins]

# The same CPU time as in smio.yaml.
extends: smio
instances: [smio/medium-*]
workers: 2
seconds_per_customer: 0.05
table:
  title: lns on the medium SMIO instances, on two workers in n/20 seconds

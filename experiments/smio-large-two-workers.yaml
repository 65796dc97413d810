# The same CPU time as in smio-large.yaml.
extends: smio-large
workers: 2
time_limit: 15
table:
  title: lns on 1,500 to 3,000 customers, on two workers in 15 seconds

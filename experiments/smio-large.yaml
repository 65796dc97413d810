instances: [smio-large]
variants: [lns]
seeds: [3, 4]
time_limit: 30
table:
  title: lns on 1,500 to 3,000 customers, in 30 seconds

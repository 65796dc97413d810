instances: [smio]
variants: [lns]
seeds: [3, 4]
seconds_per_customer: 0.1
table:
  title: lns on the instances of the SMIO challenge, in n/10 seconds

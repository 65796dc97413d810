instances: [x-25]
variants: [lns]
seeds: [3]
time_limit: 60
table:
  title: lns and FILO2 on the CVRP with 100 to 1,000 customers, lns in 60 seconds
  rivals: [FILO2]

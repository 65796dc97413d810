instances: [xxl-6]
variants: [lns]
seeds: [3]
time_limit: 120
table:
  title: lns and FILO2 on the CVRP with 3,000 to 30,000 customers, lns in 120 seconds
  rivals: [FILO2]

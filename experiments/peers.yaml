instances: [cordeau, taillard-hd, pessoa-15]
variants: [lns, pyvrp]
seeds: [3, 4]
time_limit: 10
table:
  title: lns and PyVRP on the MDVRP and the HFVRP, in 10 seconds

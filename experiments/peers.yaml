instances: [cordeau, taillard-hd, pessoa-15]
variants:
  - lns
  - {label: pyvrp, algorithm: pyvrp, params: {max_penalty: 200}}
seeds: [3, 4]
time_limit: 10
table:
  title: lns and PyVRP on the MDVRP and the HFVRP, in 10 seconds
  notes: ["PyVRP has max_penalty=200, which beat its default on another seed."]

instances: [prodhon, tuzun, barreto, taillard-hd, lrph-christofides, cordeau-100]
variants: [exact]
seeds: [1]
seconds_per_customer: 1
table:
  title: Lower bounds, in n seconds

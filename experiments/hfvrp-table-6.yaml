instances: [hfvrp-d, taillard-hd]
variants:
  - savings
  - {label: gts-insertion, algorithm: gts}
  - {label: gts-insertion repaired, algorithm: gts, params: repaired, published: gts-insertion}
  - {label: gts-double-insertion, algorithm: gts, params: {neighbourhood: double-insertion}}
  - {label: gts-swap, algorithm: gts, params: {neighbourhood: swap, wide_sparsification: 2.0}}
table:
  title: HFVRP paper, Table 6 (the neighbourhoods)
  published: [hfvrp-6]
  published_cpu: Core i5 2.3 GHz
  published_cpu_index: null

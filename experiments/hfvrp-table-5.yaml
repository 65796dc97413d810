extends: hfvrp-table-6
variants:
  - algorithm: gts
    params: {neighbourhood: swap}
    published: "gts-swap {wide_sparsification}"
    grid: {wide_sparsification: [0.5, 0.75, 1.0, 1.25, 1.5, 1.75, 2.0, 2.25, 2.5]}
table:
  title: HFVRP paper, Table 5 (swap, by sparsification)
  published: [hfvrp-5]
  show: [instances, sweep]

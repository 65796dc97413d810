extends: hfvrp-table-6
variants:
  - savings
  - algorithm: gts
    params: {neighbourhood: double-swap}
    grid: {wide_sparsification: [0.5, 0.75, 1.0, 1.25, 1.5, 1.75, 2.0, 2.25, 2.5]}
  - {label: "gts, added edges tabu", algorithm: gts, published: gts-insertion, params: {tabu_added: true}}
table:
  title: HFVRP paper, the double exchange by sparsification
  show: [summary]

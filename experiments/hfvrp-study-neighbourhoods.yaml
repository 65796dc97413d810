extends: hfvrp-table-6
seeds: [1, 2, 3]
variants:
  - {algorithm: savings, once: true}
  - {label: gts-insertion, algorithm: gts}
  - {label: gts-double-insertion, algorithm: gts, params: {neighbourhood: double-insertion}}
  - {label: gts-swap, algorithm: gts, params: {neighbourhood: swap, wide_sparsification: 2.0}}
  - {label: gts-insertion 0.5, algorithm: gts, params: {wide_sparsification: 0.5}}
  - {label: gts-insertion 2.5, algorithm: gts, params: {wide_sparsification: 2.5}}
table:
  title: HFVRP paper, the neighbourhoods with three seeds
  show: [summary]
  published: [hfvrp-6, hfvrp-3]

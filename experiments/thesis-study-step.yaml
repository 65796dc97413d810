extends: thesis-table-2.2
seeds: [1, 2, 3]
variants:
  - {label: "hgts, latest step", algorithm: hgts, published: hgts, params: {latest_step: true}}
table:
  title: Thesis, the second diversification by the latest change of cost
  competitors: null

extends: thesis-table-4.1
variants:
  - {label: "eltg, reset", algorithm: eltg, published: eltg, params: {vrph_reset: true}}
table:
  title: Thesis, ELTG with a third diversification that starts afresh
  show: [summary]

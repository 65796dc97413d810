extends: thesis-table-2.2
variants:
  - {label: "hgts, single moves", algorithm: hgts, published: hgts, params: {single_moves: true}}
  - {label: "hgts, patience 2", algorithm: hgts, published: hgts, params: {patience: 2}}
  - {label: "gtvns, patience 1", algorithm: gtvns, published: gtvns, params: {patience: 1}}
table:
  title: Thesis, other readings of chapters 2 and 3
  competitors: null

extends: gits-table-1
variants:
  - {label: "gits, patience 1", algorithm: gits, published: gits, params: {patience: 1}}
table:
  title: GITS paper, another reading
  competitors: null

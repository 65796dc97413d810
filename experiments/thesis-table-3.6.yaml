extends: thesis-table-2.2
variants: [gtvns, {algorithm: gtvns, params: repaired}]
table:
  title: Thesis, Table 3.6 (GTVNS and other methods)
  competitors: thesis-3.6

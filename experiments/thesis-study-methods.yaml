extends: thesis-table-2.2
seeds: [1, 2, 3]
variants: [hgts, gtvns, gsa]
table:
  title: Thesis, the three CLRP methods with three seeds
  competitors: null

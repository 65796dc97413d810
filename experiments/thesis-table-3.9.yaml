extends: thesis-table-3.6
instances: [barreto]
table:
  title: Thesis, Table 3.9 (GTVNS, Barreto)
  show: [instances, summary]

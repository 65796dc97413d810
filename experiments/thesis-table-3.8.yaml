extends: thesis-table-3.6
instances: [prodhon]
table:
  title: Thesis, Table 3.8 (GTVNS, Prodhon)
  show: [instances, summary]

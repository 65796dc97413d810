extends: thesis-table-2.2
instances: [prodhon]
table:
  title: Thesis, Table 2.5 (2-Phase HGTS, Prodhon)
  show: [instances, summary]

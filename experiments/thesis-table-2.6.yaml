extends: thesis-table-2.2
instances: [barreto]
table:
  title: Thesis, Table 2.6 (2-Phase HGTS, Barreto)
  show: [instances, summary]

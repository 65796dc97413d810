extends: thesis-table-2.2
instances: [tuzun]
table:
  title: Thesis, Table 2.4 (2-Phase HGTS, Tuzun and Burke)
  show: [instances, summary]

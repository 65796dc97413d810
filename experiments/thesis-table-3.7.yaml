extends: thesis-table-3.6
instances: [tuzun]
table:
  title: Thesis, Table 3.7 (GTVNS, Tuzun and Burke)
  show: [instances, summary]

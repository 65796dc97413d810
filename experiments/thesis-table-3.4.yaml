extends: thesis-table-3.3
instances: [prodhon]
table:
  title: Thesis, Table 3.4 (Prodhon)

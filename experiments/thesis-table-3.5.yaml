extends: thesis-table-3.3
instances: [barreto]
table:
  title: Thesis, Table 3.5 (Barreto)

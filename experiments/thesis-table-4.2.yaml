extends: thesis-table-4.1
variants: [eltg]
table:
  title: Thesis, Table 4.2 (ELTG and other methods)
  competitors: thesis-4.2

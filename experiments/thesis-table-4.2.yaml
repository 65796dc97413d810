extends: thesis-table-4.1
variants: [eltg, {algorithm: eltg, params: repaired}]
table:
  title: Thesis, Table 4.2 (ELTG and other methods)
  competitors: thesis-4.2

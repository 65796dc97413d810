extends: thesis-table-4.1
variants: [eltg, {algorithm: eltg, params: repaired}]
table:
  title: Thesis, Table 4.2 (ELTG and other methods)
  competitors: thesis-4.2
  others: ["thesis-4.2/*"]
  notes: ["The costs of PR07, VCGLR12 and CM12 are the means of their runs."]

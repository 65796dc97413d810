instances: [cordeau]
variants: [hybrid, eltg, {algorithm: eltg, params: repaired}]
table:
  title: Thesis, Table 4.1 (the initial solution and ELTG)
  published: [thesis-4.1]

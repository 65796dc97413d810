instances: [cordeau]
variants: [hybrid, eltg]
table:
  title: Thesis, Table 4.1 (the initial solution and ELTG)
  published: [thesis-4.1]

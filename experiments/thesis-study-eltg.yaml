extends: thesis-table-4.2
seeds: [1, 2, 3]
variants: [eltg]
table:
  title: Thesis, ELTG with three seeds
  show: [summary]

extends: thesis-table-2.1
seeds: [1, 2, 3]
table:
  title: Thesis, the ingredients of 2-Phase HGTS with three seeds

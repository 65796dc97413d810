extends: gits-table-1
seeds: [1, 2, 3]
variants: [gits]
table:
  title: GITS paper, Table 1 with three seeds

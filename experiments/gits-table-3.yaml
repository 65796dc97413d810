extends: gits-table-1
instances: [prodhon]
table:
  title: GITS paper, Table 3 (Prodhon)
  show: [instances, summary]

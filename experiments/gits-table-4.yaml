extends: gits-table-1
instances: [barreto]
table:
  title: GITS paper, Table 4 (Barreto)
  show: [instances, summary]
  others: ["gits-4/*"]
  notes: [GRASP+ELS is the best of five runs.]

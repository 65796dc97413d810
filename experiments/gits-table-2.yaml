extends: gits-table-1
instances: [tuzun]
table:
  title: GITS paper, Table 2 (Tuzun and Burke)
  show: [instances, summary]
  others: ["gits-2/*"]
  notes: [GRASP+ELS is the best of five runs.]

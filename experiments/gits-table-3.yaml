extends: gits-table-1
instances: [prodhon]
table:
  title: GITS paper, Table 3 (Prodhon)
  show: [instances, summary]
  others: ["gits-3/*"]
  notes: [GRASP+ELS is the best of five runs. VNS+VLNS is the mean of its runs.]

extends: thesis-table-3.6
instances: [tuzun]
table:
  title: Thesis, Table 3.7 (GTVNS, Tuzun and Burke)
  show: [instances, summary]
  others: ["gits-?/GRASP+ELS", "gits-?/SALRP"]
  notes: ["The rivals' figures are as the GITS paper prints them again. GRASP+ELS is the best of five runs."]

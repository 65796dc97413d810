extends: thesis-table-2.2
instances: [tuzun]
table:
  title: Thesis, Table 2.4 (2-Phase HGTS, Tuzun and Burke)
  show: [instances, summary]
  others: ["gits-?/GRASP*", "gits-?/MA|PM", "gits-?/LRGTS", "gits-?/SALRP"]
  notes: ["The rivals' figures are as the GITS paper prints them again. GRASP+ELS is the best of five runs."]

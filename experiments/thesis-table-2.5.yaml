extends: thesis-table-2.2
instances: [prodhon]
table:
  title: Thesis, Table 2.5 (2-Phase HGTS, Prodhon)
  show: [instances, summary]
  others: ["gits-?/GRASP*", "gits-?/MA|PM", "gits-?/LRGTS", "gits-?/SALRP"]
  notes: ["The rivals' figures are as the GITS paper prints them again. GRASP+ELS is the best of five runs."]

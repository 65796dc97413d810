extends: thesis-table-2.2
instances: [barreto]
table:
  title: Thesis, Table 2.6 (2-Phase HGTS, Barreto)
  show: [instances, summary]
  others: ["gits-?/GRASP*", "gits-?/MA|PM", "gits-?/LRGTS", "gits-?/SALRP"]
  notes: ["The rivals' figures are as the GITS paper prints them again. GRASP+ELS is the best of five runs."]

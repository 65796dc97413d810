extends: thesis-table-2.2
table:
  title: Thesis, Table 2.3 (best results of 2-Phase HGTS and earlier methods)
  columns: [gap, best results]
  others: ["gits-?/GRASP*", "gits-?/MA|PM", "gits-?/LRGTS", "gits-?/SALRP"]
  notes: ["The rivals' figures are as the GITS paper prints them again. GRASP+ELS is the best of five runs."]

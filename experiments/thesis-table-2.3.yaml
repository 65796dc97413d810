extends: thesis-table-2.2
table:
  title: Thesis, Table 2.3 (best results of 2-Phase HGTS and earlier methods)
  notes: [Other authors' counts of best results are not among the reference figures.]

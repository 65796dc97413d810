extends: lrph-table-2
instances: [lrph-prodhon]
table:
  title: LRPH paper, Table 3 (Prodhon)
  published: [lrph-3]
  excluded: [lrph-prodhon/2-15, lrph-prodhon/2-16, lrph-prodhon/2-19, lrph-prodhon/2-20]

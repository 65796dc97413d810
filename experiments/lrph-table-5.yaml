extends: lrph-table-2
instances: [lrph-christofides]
table:
  title: LRPH paper, Table 5 (Christofides)
  published: [lrph-5]

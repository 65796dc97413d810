instances: [lrph-tuzun]
seeds: [1, 2, 3, 4, 5]
variants:
  - {algorithm: hybrid, once: true}
  - gsa
  - gvns
  - pgts
table:
  title: LRPH paper, Table 2 (Tuzun and Burke)
  published: [lrph-2]

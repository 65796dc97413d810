extends: lrph-table-2
instances: [lrph-barreto]
table:
  title: LRPH paper, Table 4 (Barreto)
  published: []
  notes: [The printed table repeats the rows of Table 3; no figures for this set were published.]

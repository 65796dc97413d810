extends: lrph-table-2
instances: [lrph-barreto]
table:
  title: LRPH paper, Table 4 (Barreto)
  published: []
  unsolvable: [lrph-barreto/1-11]
  notes:
    - The printed table repeats the rows of Table 3; no figures for this set were published.
    - 1-11 has no solution. Its 36 customers need 25 each, and its vehicles hold only 32 such loads.

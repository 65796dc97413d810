extends: lrph-table-2
instances: [samples/lrph-*]
table:
  title: The protocol of Table 2, on generated samples
  published: []

extends: haco-table-4
instances: [haco-tuzun]
table:
  title: HACO paper, Table 5 (Tuzun and Burke)
  published: [haco-5]
  others: ["haco-5/*"]

instances: [tuzun, prodhon, barreto]
variants: [gits, {algorithm: gits, params: repaired}]
table:
  title: GITS paper, Table 1 (GITS and other methods)
  show: [summary]
  published: [gits-2, gits-3, gits-4]
  competitors: gits-1

instances: [tuzun, prodhon, barreto]
variants: [hgts, {algorithm: hgts, params: repaired}]
table:
  title: Thesis, Table 2.2 (2-Phase HGTS and earlier methods)
  show: [summary]
  published: [thesis-3.3, thesis-3.4, thesis-3.5]
  competitors: thesis-2.2

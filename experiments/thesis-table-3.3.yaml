instances: [tuzun]
seeds: [1, 2, 3, 4, 5]
variants:
  - {algorithm: hgts, once: true}
  - {algorithm: gtvns, once: true}
  - gsa
  - {algorithm: hgts, params: repaired, once: true}
  - {algorithm: gtvns, params: repaired, once: true}
  - {algorithm: gsa, params: repaired}
table:
  title: Thesis, Table 3.3 (Tuzun and Burke)
  published: [thesis-3.3, thesis-3.4, thesis-3.5]

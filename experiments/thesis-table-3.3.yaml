instances: [tuzun]
seeds: [1, 2, 3, 4, 5]
variants:
  - {algorithm: hgts, once: true}
  - {algorithm: gtvns, once: true}
  - gsa
table:
  title: Thesis, Table 3.3 (Tuzun and Burke)
  published: [thesis-3.3, thesis-3.4, thesis-3.5]
  notes: [The published seconds of gsa are those of its five runs together.]

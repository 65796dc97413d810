instances: [lrph-tuzun]
seeds: [1, 2, 3]
variants:
  - gsa
  - {label: gsa complete, algorithm: gsa, params: {granular: false}}
  - gvns
  - {label: gvns complete, algorithm: gvns, params: {granular: false}}
  - pgts
  - {label: pgts complete, algorithm: pgts, params: {granular: false}}
table:
  title: LRPH paper, the sparse and the complete graph
  show: [summary]
  published: [lrph-2]

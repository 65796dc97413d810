# Each method stops by its own rule.
extends: lrph-study-equal-time
variants:
  - gsa
  - {label: gsa complete, algorithm: gsa, params: {granular: false}}
  - gvns
  - {label: gvns complete, algorithm: gvns, params: {granular: false}}
  - pgts
  - {label: pgts complete, algorithm: pgts, params: {granular: false}}
  - label: gsa, periods in moves
    algorithm: gsa
    published: gsa
    params: {narrow_period: 1, wide_period: 1}
table:
  title: LRPH paper, the sparse and the complete graph

extends: thesis-table-3.1
variants:
  - {label: hgts good, algorithm: hgts, params: {splits: 7, iterations: 1.0e+9}}
  - {label: hgts complete, algorithm: hgts, params: {splits: 7, iterations: 1.0e+9, granular: false}}
  - {label: gtvns bad, algorithm: gtvns, params: {splits: 3, iterations: 1.0e+9}}
  - {label: gtvns complete, algorithm: gtvns, params: {splits: 3, iterations: 1.0e+9, granular: false}}
  - {label: gsa good, algorithm: gsa, params: {splits: 7, iterations: 1.0e+9}}
  - {label: gsa complete, algorithm: gsa, params: {splits: 7, iterations: 1.0e+9, granular: false}}
table:
  title: Thesis, Table 3.2 (the sparse and the complete graph, in equal time)
  competitors: thesis-3.2

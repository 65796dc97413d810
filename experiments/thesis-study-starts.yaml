# Equal time for all, as in Tables 3.1 and 3.2.
extends: thesis-table-3.1
seeds: [1, 2, 3]
variants:
  - {label: hgts good, algorithm: hgts, params: {splits: 7, iterations: 1.0e+9}}
  - {label: hgts bad, algorithm: hgts, params: {splits: 3, iterations: 1.0e+9}}
  - {label: hgts complete, algorithm: hgts, params: {splits: 7, iterations: 1.0e+9, granular: false}}
  - {label: gtvns good, algorithm: gtvns, params: {splits: 7, iterations: 1.0e+9}}
  - {label: gtvns bad, algorithm: gtvns, params: {splits: 3, iterations: 1.0e+9}}
  - {label: gtvns complete, algorithm: gtvns, params: {splits: 3, iterations: 1.0e+9, granular: false}}
  - {label: gsa good, algorithm: gsa, params: {splits: 7, iterations: 1.0e+9}}
  - {label: gsa bad, algorithm: gsa, params: {splits: 3, iterations: 1.0e+9}}
  - {label: gsa complete, algorithm: gsa, params: {splits: 7, iterations: 1.0e+9, granular: false}}
table:
  title: Thesis, starts and graphs in equal time with three seeds
  competitors: null
  notes: ["On some large instances the time ends during the construction, which raises the gaps."]

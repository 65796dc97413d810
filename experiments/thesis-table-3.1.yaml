# Equal time for all, as in the thesis; the iteration counts are set out of reach.
extends: thesis-table-2.2
seconds_per_customer: 0.02
variants:
  - {label: good start, algorithm: hybrid, params: {splits: 7}}
  - {label: hgts good, algorithm: hgts, params: {splits: 7, iterations: 1.0e+9}}
  - {label: gtvns good, algorithm: gtvns, params: {splits: 7, iterations: 1.0e+9}}
  - {label: gsa good, algorithm: gsa, params: {splits: 7, iterations: 1.0e+9}}
  - {label: bad start, algorithm: hybrid, params: {splits: 3}}
  - {label: hgts bad, algorithm: hgts, params: {splits: 3, iterations: 1.0e+9}}
  - {label: gtvns bad, algorithm: gtvns, params: {splits: 3, iterations: 1.0e+9}}
  - {label: gsa bad, algorithm: gsa, params: {splits: 3, iterations: 1.0e+9}}
table:
  title: Thesis, Table 3.1 (a good and a bad start, in equal time)
  competitors: thesis-3.1

extends: thesis-table-2.2
variants:
  - {label: initial hybrid, algorithm: hybrid, once: true}
  - {label: with splitting, algorithm: hybrid, params: {splits: 7}, once: true}
  - hgts
  - {label: no second diversification, algorithm: hgts, params: {detour_penalty: 0}}
  - {label: no third diversification, algorithm: hgts, params: {vrph_period: 0}}
  - {label: no perturbation, algorithm: hgts, params: {perturbation_period: 0}}
table:
  title: Thesis, Table 2.1 (the ingredients of 2-Phase HGTS)
  competitors: thesis-2.1

extends: thesis-table-4.1
variants:
  - hybrid
  - {label: "eltg, single moves", algorithm: eltg, published: eltg, params: {single_moves: true}}
  - {label: "eltg, patience 1", algorithm: eltg, published: eltg, params: {patience: 1}}
  - {label: "eltg, added edges tabu", algorithm: eltg, published: eltg, params: {tabu_added: true}}
  - {label: "eltg, longer VRPH", algorithm: eltg, published: eltg, params: {vrph_moves: 1000}}
  - {label: "eltg, one swap", algorithm: eltg, published: eltg, params: {swaps: 1}}
table:
  title: Thesis, other readings of chapter 4
  show: [summary]

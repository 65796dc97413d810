extends: haco-table-4
variants:
  - algorithm: haco
    grid:
      visibility_weight: [2, 5, 8]
      evaporation: [0.2, 0.5, 0.8]
      colony_iterations: [5, 30]
      rounds: [10, 50]
table:
  title: HACO paper, Table 2 (the grid of parameters)
  show: [sweep]
  others: []

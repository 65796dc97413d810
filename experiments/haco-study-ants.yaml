extends: haco-table-4
instances: [haco-barreto, haco-tuzun]
seeds: [1, 2, 3]
variants:
  - haco
  - {label: haco without ants, algorithm: haco, params: {colony_iterations: 0}}
table:
  title: HACO paper, with and without the ants
  show: [summary]
  published: [haco-4, haco-5]
  others: []

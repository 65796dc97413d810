extends: haco-study-ants
variants:
  - {label: "haco, an ant for each place", algorithm: haco, published: haco, params: {ants: 0}}
  - {label: "haco, 10 rounds", algorithm: haco, published: haco, params: {rounds: 10}}
  - {label: "haco, no splitting", algorithm: haco, published: haco, params: {splits: 0}}
table:
  title: HACO paper, other readings

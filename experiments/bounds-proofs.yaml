instances: [prodhon/20-*, akca/r30x5a-*, akca/r40x5b-*, prodhon/50-*]
variants: [exact]
seeds: [1]
time_limit: 300
table:
  title: Proofs of optimality, within 300 seconds

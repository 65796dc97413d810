# The HACO paper. Some values are ours; docs/algorithms.md marks them.
haco:
  splits: 7
  rounds: 50
  colony_iterations: 30
  ants: 10
  pheromone_weight: 1
  visibility_weight: 2
  evaporation: 0.5
  deposit: 1000000

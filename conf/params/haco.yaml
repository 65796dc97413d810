# The HACO paper. docs/papers.md explains the values that it lacks.
haco:
  splits: 0
  rounds: 50
  colony_iterations: 30
  ants: 10
  pheromone_weight: 1
  visibility_weight: 2
  evaporation: 0.5
  deposit: 1000000

# The HFVRP paper, with the neighbourhood and the wide factor that it found best.
gts:
  neighbourhood: insertion
  iterations: 20
  granular: true
  sparsification: 0.5
  wide_sparsification: 0.75
  narrow_period: 2
  wide_period: 1
  tenure_min: 5
  tenure_max: 15
  tabu_added: false

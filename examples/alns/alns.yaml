target: alns.py
parameters:
  depot_sets: 8 # the likeliest sets of depots, which enter a race
  race_share: 0.45 # of the budget, for that race
  fewest_removed: 4
  most_removed: 20
  hot: 0.25 # the first temperature, as a share of the mean cost of a customer
  cold: 0.01 # the last one
  repair_from: 0.8 # of an annealing; from here on the penalties only rise, so that it ends feasible
  segment: 100 # rounds after which the weights adapt
  reaction: 0.2 # the share of a weight that the last segment's scores replace
  score_best: 10 # that the operators earn for a new best solution
  score_better: 4 # for one that is better than the current
  score_accepted: 1 # for a worse one that is accepted
  rounds: 5000 # if the run has no budget

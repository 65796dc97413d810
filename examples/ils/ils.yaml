target: ils.py
parameters:
  depot_sets: 20 # the likeliest sets of depots, each of which is tried first
  depot_rate: 0.4 # the share of the later kicks that move to one of those sets
  kick: 300 # iterations of ruin and recreate, for each customer
  slack: 0.002 # a solution is accepted if it is within this share of the best
  rounds: 40 # if the run has no budget

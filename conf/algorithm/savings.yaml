target: lrp.algorithms.savings

target: lrp.algorithms.pyvrp
parameters: {iterations: 10000}

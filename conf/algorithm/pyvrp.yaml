target: lrp.solving.pyvrp
parameters: {iterations: 10000}

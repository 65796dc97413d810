target: lrp.solving.pyvrp
parameters: {iterations: 10000, max_penalty: 0}

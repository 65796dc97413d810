target: lrp.algorithms.exact
parameters: {seconds: 600}

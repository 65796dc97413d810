target: lrp.exact.solver
parameters: {seconds: 600}

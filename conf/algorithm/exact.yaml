target: lrp.exact.compact
parameters: {seconds: 600}

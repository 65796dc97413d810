instances: [samples/clrp-12]
variants: [{algorithm: hgts, params: repaired}]
iterations: 5

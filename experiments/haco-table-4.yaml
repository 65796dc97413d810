instances: [haco-barreto]
variants: [haco, {algorithm: haco, params: repaired}]
table:
  title: HACO paper, Table 4 (Barreto)
  published: [haco-4]
  published_cpu: Core 2 Duo 2.4 GHz
  published_cpu_index: null
  others: ["haco-4/*"]

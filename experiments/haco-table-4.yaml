instances: [haco-barreto]
variants: [haco]
table:
  title: HACO paper, Table 4 (Barreto)
  published: [haco-4]
  published_cpu: 2.4 GHz
  published_cpu_index: null

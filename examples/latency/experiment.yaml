name: latency
problem: benchmark.yaml
variants: [lns]
seeds: [3, 4]
seconds_per_customer: 0.1
table:
  title: lns on the latency LRP, in n/10 seconds
  notes: ["The best-known costs are those of the solutions published by Zou, Hao and Wu (2024)."]

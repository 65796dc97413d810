instances: [time-windows-42]
variants: [lns, pyvrp]
seeds: [3, 4]
seconds_per_customer: 0.1
table:
  title: lns and PyVRP with time windows, in n/10 seconds

instances: [lrph-barreto, lrph-prodhon, lrph-tuzun]
variants: [exact]
seeds: [1]
seconds_per_customer: 0.3
table:
  title: Lower bounds on the other LRPH sets, in 0.3n seconds
  unsolvable: [lrph-barreto/1-11]

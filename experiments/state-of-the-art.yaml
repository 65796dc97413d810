instances: [prodhon, tuzun, barreto, schneider-22, lrph-tuzun, lrph-prodhon, lrph-christofides]
variants: [lns]
seeds: [3, 4]
seconds_per_customer: 0.1
table:
  title: lns on the CLRP and the LRPH, in n/10 seconds
  competitors: recent

name: lrph
instances: [lrph-tuzun, lrph-prodhon, lrph-barreto, lrph-christofides]

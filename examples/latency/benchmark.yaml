name: latency
target: benchmark.py
best_known: published.csv
instances: [
  tuzun/111112, tuzun/111122, tuzun/111212, tuzun/112112, tuzun/112122, tuzun/112212,
  tuzun/113112, tuzun/113122, tuzun/113212, tuzun/113222, tuzun/121112, tuzun/121122,
  tuzun/121222, tuzun/122112, tuzun/122122, tuzun/122212, tuzun/122222, tuzun/123112,
  tuzun/123212, tuzun/123222, tuzun/131112, tuzun/131212, tuzun/131222, tuzun/132112,
  tuzun/132122, tuzun/132222, tuzun/133122, tuzun/133212, tuzun/133222, prodhon/100-10-1a,
  prodhon/100-10-1b, prodhon/100-10-2a, prodhon/100-10-3a, prodhon/100-10-3b, prodhon/100-5-1a,
  prodhon/100-5-1b, prodhon/100-5-2a, prodhon/100-5-2b, prodhon/100-5-3b, prodhon/20-5-1a,
  prodhon/20-5-1b, prodhon/20-5-2a, prodhon/20-5-2b, prodhon/200-10-1a, prodhon/200-10-1b,
  prodhon/200-10-2a, prodhon/200-10-2b, prodhon/200-10-3b, prodhon/50-5-1a, prodhon/50-5-1b,
  prodhon/50-5-2a, prodhon/50-5-2bis, prodhon/50-5-2bbis, prodhon/50-5-3a, prodhon/50-5-3b,
  barreto/Christofides69-100x10, barreto/Christofides69-50x5, barreto/Gaskell67-21x5,
  barreto/Gaskell67-29x5, barreto/Gaskell67-32x5-2, barreto/Gaskell67-36x5, barreto/Min92-134x8,
  barreto/Min92-27x5
]

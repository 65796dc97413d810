# Chooses PyVRP's max_penalty for the experiment peers, on another seed.
# With 20, it found no feasible plan for one of these instances.
instances:
  - cordeau/p0[4689]
  - cordeau/p18
  - cordeau/pr0[359]
  - taillard/c100_19hd
  - pessoa/X106-FSMD
  - pessoa/X115-HVRP
  - pessoa/X153-FSMFD
  - pessoa/X167-FSMF
  - pessoa/X200-HD
variants:
  - {label: its default, algorithm: pyvrp}
  - {label: max_penalty=2000, algorithm: pyvrp, params: {max_penalty: 2000}}
  - {label: max_penalty=200, algorithm: pyvrp, params: {max_penalty: 200}}
seeds: [1]
time_limit: 10
table:
  title: PyVRP's highest penalty, in 10 seconds
  show: [summary]

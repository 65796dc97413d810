# Ingredients that the papers lack. docs/algorithms.md says what each is for.
# A section lists every one that its method has, so that any use of one is labelled.
hybrid: &start
  screened_starts: 8
haco: &improvement
  <<: *start
  search_time: 0
gvns: &penalised
  <<: *improvement
  penalty_floor: 0.05
  all_edges: false
gsa: *penalised
pgts: &tabu
  <<: *penalised
  idle_moves: false
  frequency_penalty: 0
gtvns: &diversified
  <<: *tabu
  vrph_on_latest: false
gits: *diversified
hgts: *diversified
eltg:
  <<: *diversified
  idle_moves: true
  frequency_penalty: 0.2
  vrph_on_latest: true
gts:
  idle_moves: false
  frequency_penalty: 0
savings: {}

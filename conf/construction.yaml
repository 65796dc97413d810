# The construction phase of every method whose parameter set does not say otherwise.
tour: lkh
assignments: 8
duration_reserve: 7
overtime_penalty: 10
splits: 0
split_edges: 3
vrph_moves: 1000
vrph_ejections: 0

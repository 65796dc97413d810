# The values of every published method whose parameter set does not say otherwise.
tour: lkh
assignments: 8
assign_opening_costs: true
duration_reserve: 7
overtime_penalty: 10
screened_starts: 0
splits: 0
split_edges: 3
vrph_moves: 1000
vrph_ejections: 0
all_edges: true
penalty_floor: 0
tabu_added: true
idle_moves: true
frequency_penalty: 0
vrph_on_latest: false

target: nearest.py
supports: [several depots, opening costs, depot capacities, asymmetric distances]

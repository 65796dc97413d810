"""The instance formats of the literature, a module each.

Start with `taillard`, the shortest. `rows` and `finite_limits` serve several of them.
"""

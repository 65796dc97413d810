"""The instance formats of the literature: a module each, and a second one to write VRPLIB.

Start with `taillard`, the shortest. `rows` and `finite_limits` serve several of them.
"""

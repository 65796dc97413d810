"""An experiment's tables: in the shape of a paper, and with every figure.

Start with `comparison`. `shapes` arranges it as a paper does, `choosing` says which shape goes
where, and `details` has the tables with every figure, for which `summary` makes the rows of means.
"""

"""An experiment's tables: in the shape of a paper, and with every figure.

Start with `comparison`. `shapes` arranges it as a paper does, from the columns of `slots` under
their `headings`, and `choosing` says which shape goes where. `details` has the tables with every
figure, for which `summary` makes the rows of means.
"""

"""The margins that keep the published methods safe from rounding."""

NOISE = 1e-10  # a change of a cost by this share may be rounding alone
BETTER = 1 - NOISE  # a cost counts as better than another if it is below this share of it
TINY = 1e-300  # stands for a limit of zero in a divisor

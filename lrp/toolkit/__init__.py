"""What every solver stands on.

A solver is handed an `Instance`, its parameters and a `Context`, which holds the seed, the budget
and the clock. It turns the instance into a `Network` of arrays, on which functions compiled by
numba, called kernels, do the searching. This package has those parts, a wrapper for HiGHS, and the
hashes of source code that keep compiled kernels and stored runs from going stale.

Start with `context`, and then read `network`.
"""

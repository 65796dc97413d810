"""Chooses the depots for `lns`.

Routing a set of depots well takes too long to do for many sets. So the sets are first ranked by an
estimate: their opening costs plus a transport problem. An annealing over sets, the survey, finds
those with good estimates. The likeliest get a trial, which is a short annealing of their routes.
The best of those then race each other, with more effort in each round and half as many sets.

Start with `trials`, and then read `race`.
"""

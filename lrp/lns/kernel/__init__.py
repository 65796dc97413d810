"""The compiled search: slack induction by string removals (Christiaens and Vanden Berghe 2020).

Each iteration removes a few strings of customers from neighbouring routes (ruin), inserts them
again greedily (recreate), and keeps the result by the rule of simulated annealing. Now and then it
first changes a whole route: its depot, its vehicle or its tail. A route or a depot may break a
limit for a penalty, and the penalties adapt as the search goes. Nothing is copied in an iteration:
a journal notes what it changes, so that a rejected one is undone in the time that it took.

Start with `iterate`, the annealing loop, and then read `state` and `edits`.
"""

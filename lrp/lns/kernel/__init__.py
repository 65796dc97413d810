"""Slack induction by string removals (Christiaens and Vanden Berghe 2020), with depots.

Start with `iterate`, the annealing loop, then `state` and `edits`.
"""

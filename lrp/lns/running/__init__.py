"""The threads that do the jobs of a search, and the budget that they share.

Start with `workers`.
"""

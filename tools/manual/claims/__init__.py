"""Tests the papers' claims, which data/conclusions.yaml lists, on printed figures and on our runs.

Start with `judging`, which decides a verdict. `figures` finds the numbers that a claim compares,
and `tables` writes the verdicts into the docs.
"""

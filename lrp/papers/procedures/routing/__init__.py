"""Routes one tour or one depot at a time, for both the construction and the improvement.

Start with `tours`, and then read `routes`.
"""

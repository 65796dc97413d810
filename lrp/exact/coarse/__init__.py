"""A weaker bound that needs no routes, and so suits instances of any size.

Start with `location`.
"""

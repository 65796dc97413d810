"""The linear program over routes: its columns, its rows, and the bound from its dual prices.

Start with `program`.
"""

"""The second step of reading: from cells to columns that are understood, or asked about.

Start with `matching`.
"""

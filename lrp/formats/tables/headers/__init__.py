"""Decides what each column of a user's table means.

Start with `matching`. It takes the meanings that the user gave through `naming` before the known
spellings, and asks `unused` whether a column that is left over may be skipped.
"""

"""Rows that every plan keeps and that a solution of the master program breaks.

Start with `depots`.
"""

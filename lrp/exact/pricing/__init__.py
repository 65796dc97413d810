"""Finds the routes of negative reduced cost, or proves how negative they can be.

Start with `pricer`.
"""

"""Turns an instance into the arrays on which `lns` searches.

Start with `problem`.
"""

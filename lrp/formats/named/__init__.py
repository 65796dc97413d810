"""Instances by name, and `lrp.read`.

Start with `catalogue`.
"""

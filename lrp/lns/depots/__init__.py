"""Chooses the depots for `lns`: estimates many sets, tries the likely ones, races the best.

Start with `trials`, then `race`.
"""

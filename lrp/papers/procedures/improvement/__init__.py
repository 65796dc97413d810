"""The frame of a granular search, and the diversifications that interrupt it.

Start with `phase`.
"""

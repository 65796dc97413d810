"""The page of `lrp report`, with its tests and figures.

Start with `page`.
"""

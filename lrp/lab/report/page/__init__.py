"""The page of `lrp report`, with its tests and charts.

Start with `page`.
"""

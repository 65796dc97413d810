"""The steps that the published methods share.

Start with `construction` for the first solution, and `improvement` for the frame of a search.
"""

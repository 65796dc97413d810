"""Named instances, their download, the generator, and the figures that others published.

Start with `catalogue`.
"""

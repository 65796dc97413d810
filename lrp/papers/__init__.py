"""The published methods, a module each, to be read beside the paper.

Start with `gsa`, the shortest search, or `hgts`, which uses most of `procedures`.
"""

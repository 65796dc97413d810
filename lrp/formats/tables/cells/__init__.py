"""The first step of reading: from bytes to the cells of each table.

Start with `finding`.
"""

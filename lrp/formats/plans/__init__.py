"""A solution as a file: JSON, lists of stops and GeoJSON.

Start with `solution_file`, the one form that is also read.
"""

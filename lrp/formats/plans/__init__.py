"""A solution as a file: JSON, lists of stops, GeoJSON and pictures.

Start with `solution_file`, the one form that is also read.
"""

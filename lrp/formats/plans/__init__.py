"""A solution as a file: JSON, the .sol files of benchmarks, tables of stops and GeoJSON.

Start with `solution_file`, which tells the forms that are read apart.
"""

"""Tables, statistics, figures and pages, built from stored runs.

Start with `tables`; `publishing` and `page` write the files.
"""

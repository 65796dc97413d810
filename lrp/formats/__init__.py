"""Turns files into the model and back.

Start with `reading`, which tells the format of a file. `text` decodes for every reader, and
`saving` writes for every writer.
"""

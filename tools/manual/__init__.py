"""What `make results` does: keeps measured runs in data/results, and writes the docs from them.

Start with `result_files`; `pages` says which part of the docs comes from which module.
"""

"""Methods that prove what they find.

Start with `compact`, the whole model as one mixed-integer program.
"""

"""The generator, the figures that others published, and instances as experiments read them.

Start with `reader`.
"""

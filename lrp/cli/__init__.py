"""The commands.

Start with `main`, which names the module of each. `arguments` has the flags of all.
"""

"""The commands.

Start with `main`, which has the arguments of all and names the module of each.
"""

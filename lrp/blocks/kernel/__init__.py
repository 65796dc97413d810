"""The compiled parts of the blocks. They work on the state of `lns`, and so on the whole model.

Between two calls no iteration is open. A customer that waits to be inserted is on no route, and
not skipped either.

Start with `totals`, and then read `changes`.
"""

"""The kernel of the published methods: five moves on a sparse graph, with penalties.

Start with `walk`, which is all that a method sees of it, then `state` and `moves`.
"""

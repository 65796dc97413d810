"""The first solution: a giant tour is cut into clusters, and the clusters are given depots.

Start with `phase`, and then read `clustering`.
"""

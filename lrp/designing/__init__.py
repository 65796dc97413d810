"""Chooses one network of depots for many days of orders, and says how it compares with others.

A network is a set of depots. Cheap estimates propose networks, the likeliest race on a growing
sample of days, and the winner is routed on every day. Routing one network on one day is an ordinary
run of the laboratory, so it is verified, stored, and never made twice.

Start with `study`, which runs these steps in order. docs/design.md is the user's tutorial.
"""

"""Ranks networks without routing them: first from the orders, and then from the routes so far.

Start with `screening`, which searches the networks under either estimate.
"""

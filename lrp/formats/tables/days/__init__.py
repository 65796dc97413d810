"""The tables of many days: `orders`, and the weights of the `days`.

Start with `orders`.
"""

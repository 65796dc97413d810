"""Turns Hydra's configuration into a list of keyed runs.

Start with `planning`; `config` composes what it is given.
"""

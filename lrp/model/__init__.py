"""The one model of all four problems, and the verifier that prices its solutions.

Start with `instance`, then `verify`.
"""

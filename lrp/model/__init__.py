"""The one model of all problems, and the verifier that prices its solutions.

Start with `instance`, then `verify`.
"""

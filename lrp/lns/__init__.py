"""The project's own solver, whole.

Start with `solver`, which runs the phases in order. docs/lns.md describes the method.
"""

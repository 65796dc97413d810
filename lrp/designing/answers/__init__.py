"""A study's answers, as pandas tables. docs/design.md lists their columns.

Start with `answers`.
"""

"""Writes tables: an instance, the templates, and workbooks.

Start with `tabulating`.
"""

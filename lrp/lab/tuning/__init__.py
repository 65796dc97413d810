"""Searches for better parameters, and checks them on held-out instances.

Start with `study`.
"""

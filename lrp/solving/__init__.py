"""Finds an algorithm by name, runs it and verifies its answer; also programs and peers.

Start with `execution`, then `registry`.
"""

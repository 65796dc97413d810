"""Whole plans: how they are priced, cut into regions, kept, and recombined.

Start with `priced`, and then read `best_plans`.
"""

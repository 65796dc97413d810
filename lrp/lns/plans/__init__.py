"""Whole plans: how they are priced, cut into regions, kept, and combined with each other.

Start with `priced`, and then read `best_plans`.
"""

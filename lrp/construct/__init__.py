"""Procedures that build or rebuild whole routes."""

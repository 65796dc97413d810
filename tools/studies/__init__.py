"""Measures `lrp design`: its time, its memory, and how good its choice is."""

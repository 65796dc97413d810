"""Compiled search: the granular kernel of the papers, and the ruin and recreate of `lns`."""

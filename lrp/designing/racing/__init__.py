"""Routes networks on a growing sample of days, and compares them there.

Start with `race`.
"""

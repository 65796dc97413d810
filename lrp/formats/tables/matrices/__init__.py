"""A user's distances and durations: as a `grid`, as `pairs`, or in the `replies` of a service.

Start with `reading`, which tells these apart.
"""

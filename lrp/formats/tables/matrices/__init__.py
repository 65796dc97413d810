"""A user's distances and durations: as a `grid`, as `pairs`, or as a reply of `osrm`.

Start with `source`, which tells these apart.
"""

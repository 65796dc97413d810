"""Changes to whole routes, which removing and inserting single customers would seldom bring about.

One of them may come before an iteration's ruin, which then mends what the move has broken. Those
of `relocating` are made only when a plan is loaded.

Start with `tails`.
"""

"""Lower bounds, and proofs that a plan is optimal.

Start with `proof`, and go on to `tree`. docs/bounds.md says why the bounds hold.
"""

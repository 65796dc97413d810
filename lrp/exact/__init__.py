"""Lower bounds, and proofs that a plan is optimal.

The method is branch, cut and price. A linear program, the master, chooses among routes so that each
customer is visited once. Pricing finds the routes that would lower its cost, cuts remove fractional
solutions, and branching splits what is left. Any dual prices give a valid Lagrangian bound, so a
search that is stopped early still proves something. Instances too large for this get a coarse bound
from facility location, and `lns` supplies the first plan.

Start with `proof`, and go on to `tree`. docs/bounds.md says why the bounds hold.
"""

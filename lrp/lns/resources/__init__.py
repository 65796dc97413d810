"""The limits on a single route, as the search sees them.

A resource is something that a route uses up, such as load, time or distance. The search may use
more of one than a vehicle allows, and pays a penalty for each unit of this excess. A resource's
module says how the kernel keeps count of it and what a route's excess is. The kernel itself names
none of them: it calls all that are in `listing`, and is compiled only for those that are needed.

Start with `resource`, which says what a module must provide, and then read `distance`.
"""

"""The limits on a single route, as the search sees them.

A resource is something that a route uses up, such as load, time or distance. The search may use
more of one than a vehicle allows, and pays a penalty for each unit of this excess. A resource's
module says how the kernel keeps count of it and what a route's excess is. The kernel calls all that
are in `listing`, and is compiled only for those that are needed.

It also calls seven by name, which do more than limit one route: `function` and `schedule`, which
need all its stops at once; `trips`, since a reload is a choice of the search; `further_loads`,
which fill depots too; `missing_roads`, which are marked in the distances; and `allowed` and
`home_depot`, to pass over hopeless choices. And it asks whether there is `handling`, which can make
a farther depot the cheaper one.

Start with `resource`, which says what a module must provide, and then read `distance`.
"""

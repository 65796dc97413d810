"""The project's own solver: a large neighbourhood search that also chooses the depots.

Routes are improved by short runs of simulated annealing over ruin and recreate. One such run is an
annealing, and it usually works on a region: the few routes around one customer. The solver keeps
the best plan for each set of depots that it has tried, and goes through three phases.

1. Trials. A cheap estimate ranks the sets of depots, and the likeliest get a short annealing each.
2. Race. The best sets get more annealings, and after each round the worse half is dropped.
3. Refining. The leader is annealed region by region, and set partitioning recombines its routes.

Start with `solver`, which runs the phases in order. docs/lns.md describes the method in full.
"""

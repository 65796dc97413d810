target: lrp.algorithms.hybrid
paper: {default: thesis, lrph: lrph, mdvrp: thesis-mdvrp}

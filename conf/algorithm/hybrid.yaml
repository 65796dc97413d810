target: lrp.papers.hybrid
paper: {default: thesis, lrph: lrph, mdvrp: thesis-mdvrp}

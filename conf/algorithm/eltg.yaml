target: lrp.algorithms.eltg
paper: {default: thesis-mdvrp}

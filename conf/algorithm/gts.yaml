target: lrp.algorithms.gts
paper: {default: hfvrp}

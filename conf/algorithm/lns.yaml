target: lrp.algorithms.lns
paper: {default: lns}

target: lrp.algorithms.gvns
paper: {default: lrph}

target: lrp.algorithms.pgts
paper: {default: lrph}

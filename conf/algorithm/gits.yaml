target: lrp.algorithms.gits
paper: {default: gits}

target: lrp.algorithms.hgts
paper: {default: thesis}

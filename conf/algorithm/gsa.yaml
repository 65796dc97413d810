target: lrp.algorithms.gsa
paper: {default: thesis, lrph: lrph}

target: lrp.algorithms.haco
paper: {default: haco}

target: lrp.algorithms.gtvns
paper: {default: thesis}

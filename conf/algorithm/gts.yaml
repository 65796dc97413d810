target: lrp.papers.gts
paper: {default: hfvrp}

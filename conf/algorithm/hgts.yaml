target: lrp.papers.hgts
paper: {default: thesis}

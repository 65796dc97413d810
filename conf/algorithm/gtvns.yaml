target: lrp.papers.gtvns
paper: {default: thesis}

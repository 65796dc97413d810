target: lrp.papers.gvns
paper: {default: lrph}

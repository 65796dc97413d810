target: lrp.papers.gits
paper: {default: gits}

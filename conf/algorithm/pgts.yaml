target: lrp.papers.pgts
paper: {default: lrph}

target: lrp.papers.gsa
paper: {default: thesis, lrph: lrph}

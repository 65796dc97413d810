target: lrp.papers.haco
paper: {default: haco}

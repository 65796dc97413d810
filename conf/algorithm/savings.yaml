target: lrp.papers.savings

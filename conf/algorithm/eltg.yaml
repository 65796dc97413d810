target: lrp.papers.eltg
paper: {default: thesis-mdvrp}

target: lrp.lns.solver
paper: {default: lns}

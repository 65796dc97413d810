# A limited fleet with variable costs.
sources: [taillard/*hd]

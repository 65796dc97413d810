name: hfvrp
instances: [taillard-hd]

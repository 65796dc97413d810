name: cvrp
instances: [x]

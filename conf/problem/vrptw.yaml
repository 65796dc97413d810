name: vrptw
instances: [vrptw]

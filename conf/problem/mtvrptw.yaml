name: mtvrptw
instances: [mtvrptw]

name: sdvrptw
instances: [sdvrptw]

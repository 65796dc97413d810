name: mdvrptw
instances: [mdvrptw]

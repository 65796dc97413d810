name: lrptw
instances: [samples/lrptw-*]

name: pcvrptw
instances: [pcvrptw]

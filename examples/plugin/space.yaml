noise: {low: 0.01, high: 1, log: true}
restarts: [5, 20, 50]

extends: gsa
parameters: {iterations: 10}

extends: demo
instances: [two]
seeds: [1, 2]
time_limit: 20
variants:
  - outside.yaml
  - {algorithm: hybrid, once: true}
  - {algorithm: gsa, label: quick, published: gsa, params: {iterations: 50}}
  - {algorithm: apart.yaml, grid: {joint: [false, true]}}
table: {title: A study of release 1.0.0, notes: [A note.], show: [summary, sweep]}

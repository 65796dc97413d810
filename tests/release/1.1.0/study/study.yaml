defaults: [demo, {override /runner: joblib}, _self_]
instances: [towns]
ignore: [colour]
seeds: [1, 2]
variants:
  - single.yaml
  - outside.yaml
  - {algorithm: lns, once: true, params: {iterations_per_customer: 10, narrow_rate: 0.2}}
table: {title: "A study of ${name}"}

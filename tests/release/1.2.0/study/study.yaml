problem: tolls.yaml
instances: [stops]
columns: [sacks=demand]
days_per_year: 100
seeds: [1]
variants: [built.yaml, cooler.yaml]
table: {facts: [rounds], columns: [best, gap, s], caption: Tolls, label: "tab:tolls"}

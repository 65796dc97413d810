# The reading that comes nearest to Table 2, on the instances of Table 3.
extends: lrph-table-3
variants:
  - {algorithm: hybrid, once: true}
  - label: hybrid, assigned without opening costs
    algorithm: hybrid
    published: hybrid
    once: true
    params: {assign_opening_costs: false}
table:
  title: LRPH paper, an assignment without opening costs on Table 3
  show: [summary]

# Other readings of the problem, none of which gives the costs of Table 2.
instances: [lrph-tuzun]
seeds: [1, 2, 3]
variants:
  - {algorithm: hybrid, once: true}
  - label: hybrid, assigned without opening costs
    algorithm: hybrid
    published: hybrid
    once: true
    params: {assign_opening_costs: false}
  - label: hybrid, those depots paid for
    algorithm: hybrid
    published: hybrid
    once: true
    params: {assign_opening_costs: false}
    assume: assigned-depots-paid
  - label: hybrid, all depots paid for
    algorithm: hybrid
    published: hybrid
    once: true
    assume: all-depots-paid
  - label: hybrid, a fleet at each depot
    algorithm: hybrid
    published: hybrid
    once: true
    assume: fleet-at-each-depot
  - {algorithm: gsa}
  - label: gsa, assigned without opening costs
    algorithm: gsa
    published: gsa
    params: {assign_opening_costs: false}
  - label: gsa, those depots paid for
    algorithm: gsa
    published: gsa
    params: {assign_opening_costs: false}
    assume: assigned-depots-paid
  - label: gsa, all depots paid for
    algorithm: gsa
    published: gsa
    assume: all-depots-paid
  - label: gsa, a fleet at each depot
    algorithm: gsa
    published: gsa
    assume: fleet-at-each-depot
table:
  title: LRPH paper, other readings of the problem of Table 2
  show: [summary]
  published: [lrph-2]
  notes: [A variant that assumes another reading of the instance solves another problem.]

# All get the same start and then the same search time, which is about what gsa takes by itself.
extends: lrph-table-2
instances: [lrph-tuzun, lrph-prodhon, lrph-christofides]
seeds: [1, 2, 3]
variants:
  - {label: gsa, algorithm: gsa, params: {search_time: 0.002}}
  - {label: gsa complete, algorithm: gsa, params: {search_time: 0.002, granular: false}}
  - {label: gvns, algorithm: gvns, params: {search_time: 0.002}}
  - {label: gvns complete, algorithm: gvns, params: {search_time: 0.002, granular: false}}
  - {label: pgts, algorithm: pgts, params: {search_time: 0.002}}
  - {label: pgts complete, algorithm: pgts, params: {search_time: 0.002, granular: false}}
table:
  title: LRPH paper, the methods and the graphs in equal search time
  show: [summary]
  published: [lrph-2, lrph-3, lrph-5]
  excluded: [lrph-prodhon/2-15, lrph-prodhon/2-16, lrph-prodhon/2-19, lrph-prodhon/2-20]

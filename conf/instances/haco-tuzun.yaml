sources:
  - tuzun/111112
  - tuzun/111122
  - tuzun/132222
  - tuzun/123222

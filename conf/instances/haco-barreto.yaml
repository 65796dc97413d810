sources:
  - barreto/Christofides69-50x5
  - barreto/Christofides69-75x10
  - barreto/Christofides69-100x10
  - barreto/Daskin95-88x8
  - barreto/Daskin95-150x10
  - barreto/Min92-134x8

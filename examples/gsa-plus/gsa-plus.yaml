extends: gsa # its parameters, and its sets such as params=repaired
target: gsa_plus.py
parameters:
  cross_moves: 40 # tried after each stretch of GSA's own moves
  longest: 5 # customers in a string

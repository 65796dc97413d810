name: tolls
target: tolls.py
parameters: {factor: 2}
columns:
  customers: {toll: null}

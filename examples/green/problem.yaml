name: green
target: green.py
parameters:
  full_load_factor: 2.0 # a full vehicle burns so many times the fuel of an empty one
columns:
  vehicles:
    fuel_share: 0.5 # the share of the cost per distance that is fuel, when the vehicle is empty
  customers:
    heaviest_arrival: 1.0 # a vehicle may arrive at most this full, as over a weak bridge

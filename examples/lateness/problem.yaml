name: lateness
target: lateness.py
parameters:
  late_cost: 2 # for each unit of time by which a vehicle arrives after the promised time
  most_late: 20 # no vehicle may be later than this
columns:
  customers:
    promised: 60 # counted from the departure, in the instance's unit of time

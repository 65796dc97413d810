name: apart
target: apart.py
files: [joint.yaml]
parameters: {joint: false}
supports:
  - several depots
  - opening costs
  - depot capacities
  - route limits
  - a mixed fleet
  - a limited fleet
  - duration limits
  - asymmetric distances

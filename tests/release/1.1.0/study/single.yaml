target: single.py
supports: [travel times, distance limits, home depots, open routes, missing roads]

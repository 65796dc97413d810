name: latency
target: latency.py

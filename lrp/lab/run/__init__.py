"""Does runs, each in a worker process that can be stopped.

Start with `experiment`, then `runners`, `sandbox` and `worker`. A study enters by `on_request`.
"""

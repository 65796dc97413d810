"""The laboratory: from a configuration to stored runs, and from those to tables.

Start with `plan`, then `run`, `store` and `report`, which is the path of an experiment.
"""

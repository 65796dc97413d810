"""Keeps plans and runs in MLflow.

Start with `runs`, which reads them back as a pandas table. `database` writes through MLflow's
`client`, and reads a local store straight from its `sqlite_file`.
"""

"""Keeps plans and runs in MLflow.

Start with `runs`, which reads them back as a pandas table. `database` is the store itself, and
writes through MLflow's `client` alone. A local store is an `sqlite_file`, which `direct_reading`
reads without MLflow, and whose `schema` MLflow's own command migrates.
"""

"""Keeps plans and runs in MLflow.

Start with `runs`, which reads them back as a pandas table; `database` alone talks to MLflow.
"""

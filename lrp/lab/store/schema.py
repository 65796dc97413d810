"""Tells whether a database has the schema of the installed MLflow, and has MLflow migrate it.

A schema is named by its revision, which Alembic keeps in the database. It must be checked before
MLflow's client opens a store, since the client may migrate an older one without a backup.
"""

import os
import sqlite3
import subprocess
from importlib import metadata

from lrp.lab.store.client import MLFLOW_COMMAND, QUIET
from lrp.model.errors import InputError

# The revision of each minor version of MLflow that is tested. pyproject.toml allows no others.
REVISIONS = {"3.18": "f4a9b2c7d1e6"}
_REVISION_QUERY = "select version_num from alembic_version"
_UNKNOWN_REVISION = "Can't locate revision"  # what Alembic says of a newer schema


def revision_of(database: sqlite3.Connection) -> str:
    """Return the revision of an SQLite store's schema."""
    rows = database.execute(_REVISION_QUERY).fetchall()
    if not rows:
        raise InputError("it does not say which schema it has, and is left as it is")
    return rows[0][0]


def is_current(revision: str) -> bool:
    """Return whether the revision is known to be that of the installed MLflow.

    It never is if that MLflow is not a tested one.
    """
    major, minor, *_ = metadata.version("mlflow").split(".")
    return revision == REVISIONS.get(f"{major}.{minor}")


def upgrade(uri: str) -> None:
    """Run `mlflow db upgrade` on a copy of a store. A newer schema is an `InputError`."""
    done = subprocess.run(
        [*MLFLOW_COMMAND, "db", "upgrade", uri],
        env={**QUIET, **os.environ},
        capture_output=True,
        text=True,
        errors="replace",
    )
    if done.returncode == 0:
        return
    if _UNKNOWN_REVISION in done.stderr:
        raise InputError(
            f"it has the schema of a newer MLflow than this one ({metadata.version('mlflow')}), "
            "and is left as it is. Use a release of lrp that allows that MLflow, or give another "
            "output_dir="
        )
    raise InputError(f"mlflow db upgrade failed on a copy, so it is left as it is: {_cause(done)}")


def _cause(failed: subprocess.CompletedProcess[str]) -> str:
    """Return the line of a command's last traceback that names the error."""
    _, _, traceback = failed.stderr.rpartition("Traceback (most recent call last):")
    for line in traceback.splitlines():
        if line and not line.startswith(" "):
            return line
    return f"exit status {failed.returncode}"


def check_server_database(uri: str) -> None:
    """Refuse a database server with another schema. We cannot copy it, so its owner migrates it."""
    import sqlalchemy

    engine = sqlalchemy.create_engine(uri)
    try:
        if not sqlalchemy.inspect(engine).has_table("alembic_version"):
            return
        with engine.connect() as connection:
            revision = connection.exec_driver_sql(_REVISION_QUERY).scalar_one()
    finally:
        engine.dispose()
    if not is_current(revision):
        raise InputError(
            f"its schema is not the one that lrp knows for MLflow {metadata.version('mlflow')}. "
            "If it is older, back it up, and run mlflow db upgrade. Otherwise use a release of "
            "lrp that allows the MLflow that wrote it"
        )

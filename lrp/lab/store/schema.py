"""Tells whether a database has the schema of the installed MLflow, without loading that."""

import re
from functools import cache
from importlib import metadata, util
from pathlib import Path

from lrp.model.errors import InputError

QUERY = "select version_num from alembic_version"


@cache
def _revisions() -> tuple[set[str], set[str]]:
    """All that this MLflow knows, and those of them that a later one follows."""
    package = util.find_spec("mlflow")
    assert package and package.origin
    folder = Path(package.origin).parent / "store/db_migrations/versions"
    text = "\n".join(path.read_text(encoding="utf-8") for path in folder.glob("*.py"))

    def named(variable: str) -> set[str]:
        lines = re.findall(rf"^{variable}\b.*", text, re.MULTILINE)
        return set(re.findall(r"[\"'](\w+)[\"']", " ".join(lines)))

    return named("revision"), named("down_revision")


def is_older(revision: str) -> bool:
    known, followed = _revisions()
    if revision not in known:
        raise InputError(
            f"it has the schema of a newer MLflow than this one ({metadata.version('mlflow')}), "
            "and is left as it is. Run pip install --upgrade mlflow, or give another output_dir="
        )
    return revision in followed


def check_server_database(uri: str) -> None:
    """We cannot copy such a database, so its owner must migrate it."""
    import sqlalchemy

    engine = sqlalchemy.create_engine(uri)
    try:
        if sqlalchemy.inspect(engine).has_table("alembic_version"):
            with engine.connect() as connection:
                if is_older(connection.exec_driver_sql(QUERY).scalar_one()):
                    raise InputError(
                        "it has an older schema: back it up, and run mlflow db upgrade"
                    )
    finally:
        engine.dispose()

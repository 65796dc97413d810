"""Reads experiments and runs straight from the tables of an SQLite store.

This is the only module of the store that knows MLflow's tables, and it never writes to them. It
exists for speed. The 624 runs of Table 2 of the LRPH paper take 0.06 s of CPU time here, and 1.05 s
through the client of MLflow 3.18.2: a factor of 18. With the 1.9 s that the client needs to load,
the factor is 50. tests/lab/store/test_direct_reading.py checks that both read the same.
"""

import json
import math
import sqlite3
import sys
from collections.abc import Sequence

from lrp.lab.store.entries import CURVE_PREFIX, Experiment, Run

# Lists are passed as JSON, since SQLite limits the number of a query's parameters.
_WANTED_RUNS = """
    select run_uuid from tags join runs using (run_uuid)
    where experiment_id in (select value from json_each(:experiment_ids))
    and key = :tag
    and (:any_value or value in (select value from json_each(:values)))
"""


def experiments(database: sqlite3.Connection) -> list[Experiment]:
    """Return what `Client.experiments` returns. Call it within a transaction."""
    found = {}
    query = "select experiment_id, name, lifecycle_stage from experiments"
    for number, name, stage in database.execute(query):
        found[number] = Experiment(id=str(number), name=name, active=stage == "active", tags={})
    query = "select experiment_id, key, value from experiment_tags"
    for number, key, value in database.execute(query):
        found[number].tags[key] = value
    return list(found.values())


def runs(
    database: sqlite3.Connection,
    experiment_ids: Sequence[str],
    *,
    tag: str,
    values: Sequence[str] | None,
) -> list[Run]:
    """Return what `Client.runs` returns. Call it within a transaction."""
    parameters = {
        "experiment_ids": json.dumps([int(number) for number in experiment_ids]),
        "tag": tag,
        "any_value": values is None,
        "values": json.dumps(values),
    }

    def rows(table: str, columns: str) -> sqlite3.Cursor:
        query = f"select run_uuid, {columns} from {table} where run_uuid in ({_WANTED_RUNS})"
        return database.execute(query, parameters)

    found = {}
    columns = "experiment_id, name, status, lifecycle_stage, start_time, end_time"
    for run_id, experiment_id, title, status, stage, began, ended in rows("runs", columns):
        found[run_id] = Run(
            id=run_id,
            experiment_id=str(experiment_id),
            title=title,
            status=status,
            active=stage == "active",
            began=began,
            ended=ended or 0,
            tags={},
            params={},
            metrics={},
        )
    # Most runs have the same keys and parameters, so interning them saves memory.
    for run_id, key, value in rows("tags", "key, value"):
        found[run_id].tags[sys.intern(key)] = value
    for run_id, key, value in rows("params", "key, value"):
        found[run_id].params[sys.intern(key)] = sys.intern(value)
    for run_id, key, value, is_nan in rows("latest_metrics", "key, value, is_nan"):
        if not key.startswith(CURVE_PREFIX):
            found[run_id].metrics[sys.intern(key)] = math.nan if is_nan else value
    return list(found.values())

"""`lrp ui`: MLflow's own interface on the local store, on loopback."""

import json
import os
import signal
import socket
import subprocess
import sys
import time
import webbrowser
from argparse import Namespace
from contextlib import suppress
from pathlib import Path

from lrp.cli.main import DONE, NO_RESULT
from lrp.lab.plan import overrides
from lrp.lab.store.database import Store
from lrp.model.errors import InputError

_HOST = "127.0.0.1"
_COLUMNS = (
    "params.`algorithm`", "params.`instance`", "params.`seed`",
    "metrics.`gap`", "metrics.`cost`", "metrics.`cpu_seconds`", "tags.`status`",
)  # fmt: skip


def _runs_page(store: Store) -> str:
    """The latest experiment's runs, with the columns that matter here instead of MLflow's own."""
    for number in store.experiment_ids().values():
        view = {
            "selectedColumns": _COLUMNS,
            "orderByKey": "attributes.start_time",
            "orderByAsc": False,
            "runsHiddenMode": "SHOW_ALL",
        }
        store.tag_experiment(number, "mlflow.sharedViewState.lrp", json.dumps(view))
        return f"/#/experiments/{number}/runs?workflowType=machine_learning&viewStateShareKey=lrp"
    return "/"


def _listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex((_HOST, port)) == 0


def ui(arguments: Namespace) -> int:
    values, port = (
        overrides.single(arguments.overrides, ("output_dir", "tracking.uri")),
        arguments.port,
    )
    store = Store(
        Path(values.get("output_dir") or "outputs"), values.get("tracking.uri"), create=False
    )
    page = _runs_page(store)
    if store.is_server:
        print(f"The runs are on a server that has its own interface: {store.place}{page}")
        return DONE
    if not 0 < port < 65536 or _listening(port):
        raise InputError(f"port {port} cannot be used; choose another with --port")
    command = [
        sys.executable,
        "-m",
        "mlflow",
        "server",
        "--backend-store-uri",
        store.uri,
        "--workers",
        "1",
    ]
    command += [
        "--host",
        _HOST,
        "--port",
        str(port),
        "--artifacts-destination",
        (store.folder / "artifacts").as_uri(),
    ]
    environment = {"MLFLOW_SERVER_ENABLE_JOB_EXECUTION": "false", **os.environ}
    log = store.folder / "ui.log"
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with log.open("wb") as file:
        server = subprocess.Popen(
            command, env=environment, stdout=file, stderr=file, start_new_session=True
        )
    try:
        print("Starting MLflow...", flush=True)
        while server.poll() is None and not _listening(port):
            time.sleep(0.2)
        if server.poll() is None:
            print(f"Open http://{_HOST}:{port}{page}\nPress Ctrl-C to stop.", flush=True)
            if sys.stdout.isatty() and (sys.platform != "linux" or os.environ.get("DISPLAY")):
                webbrowser.open(f"http://{_HOST}:{port}{page}")
        server.wait()
    except KeyboardInterrupt:
        return DONE
    finally:
        with suppress(OSError):
            os.killpg(server.pid, signal.SIGTERM) if hasattr(os, "killpg") else server.terminate()
    print(f"error: MLflow stopped; see {log}", file=sys.stderr)
    return NO_RESULT

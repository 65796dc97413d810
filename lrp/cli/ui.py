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

from lrp.cli.main import DONE, NO_RESULT
from lrp.cli.results import PLACE, store_of
from lrp.lab.interface import views
from lrp.lab.interface.app import FOREIGN
from lrp.lab.plan import overrides
from lrp.lab.store.client import QUIET
from lrp.lab.store.database import Store
from lrp.lab.store.merging import plans_of
from lrp.lab.store.runs import runs_frame
from lrp.model.errors import InputError

_HOST = "127.0.0.1"


def _first_page(store: Store) -> str:
    """That of the latest experiment. Those of an earlier release get their views here."""
    for plan in plans_of(store):
        views.show(store, plan, runs_frame(plan, plan.stored_runs(store)))
    active = (experiment for experiment in store.experiments() if experiment.active)
    return next((views.address(experiment, store.is_server) for experiment in active), "/")


def _listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex((_HOST, port)) == 0


def ui(arguments: Namespace) -> int:
    store, port = store_of(overrides.single(arguments.overrides, PLACE)), arguments.port
    page = _first_page(store)
    if store.is_server:
        print(f"The runs are on a server that has its own interface: {store.place}{page}")
        return DONE
    if not 0 < port < 65536 or _listening(port):
        raise InputError(f"port {port} cannot be used; choose another with --port")
    options = {
        "backend-store-uri": store.uri, "app-name": "lrp", "workers": 1, "host": _HOST,
        "port": port, "artifacts-destination": (store.folder / "artifacts").as_uri(),
    }  # fmt: skip
    command = [
        sys.executable,
        "-m",
        "mlflow",
        "server",
        *(f"--{k}={v}" for k, v in options.items()),
    ]
    foreign = json.dumps([experiment.id for experiment in store.experiments(ours=False)])
    environment = {
        **QUIET,
        "MLFLOW_SERVER_ENABLE_JOB_EXECUTION": "false",
        **os.environ,
        FOREIGN: foreign,
    }
    store.folder.mkdir(parents=True, exist_ok=True)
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

"""`lrp ui`: MLflow's own interface on the local store, on loopback."""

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
from lrp.cli.results import PLACE, store_of
from lrp.lab.interface import views
from lrp.lab.plan import overrides
from lrp.lab.store.client import MLFLOW_COMMAND, QUIET
from lrp.lab.store.database import Store
from lrp.lab.store.merging import plans_of
from lrp.lab.store.runs import runs_frame
from lrp.model.errors import InputError

_HOST = "127.0.0.1"
_PORTS = range(1, 65536)
_POLL_SECONDS = 0.2


def ui(arguments: Namespace) -> int:
    """Serve the store until Ctrl-C, print the latest experiment's address, and return a status."""
    store = store_of(overrides.single(arguments.overrides, PLACE))
    port = arguments.port
    # Experiments of an earlier release get their views here.
    for plan in plans_of(store):
        views.show(store, plan, runs_frame(plan, plan.stored_runs(store)))
    page = _first_page(store)
    if store.is_server:
        print(f"The runs are on a server that has its own interface: {store.place}{page}")
        return DONE
    if port not in _PORTS or _listening(port):
        raise InputError(f"port {port} cannot be used; choose another with --port")
    store.folder.mkdir(parents=True, exist_ok=True)
    log = store.folder / "ui.log"
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    server = _start_server(store, port, log)
    try:
        print("Starting MLflow...", flush=True)
        while server.poll() is None and not _listening(port):
            time.sleep(_POLL_SECONDS)
        if server.poll() is None:
            _announce(f"http://{_HOST}:{port}{page}")
        server.wait()
    except KeyboardInterrupt:
        return DONE
    finally:
        _stop(server)
    print(f"error: MLflow stopped; see {log}", file=sys.stderr)
    return NO_RESULT


def _first_page(store: Store) -> str:
    """Return the page of the experiment that was used last, or else MLflow's home page."""
    for experiment in store.experiments():
        if experiment.active:
            return f"/{views.address(experiment)}"
    return "/"


def _listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex((_HOST, port)) == 0


def _start_server(store: Store, port: int, log: Path) -> subprocess.Popen[bytes]:
    command = [
        *MLFLOW_COMMAND,
        "server",
        f"--backend-store-uri={store.uri}",
        f"--artifacts-destination={(store.folder / 'artifacts').as_uri()}",
        f"--host={_HOST}",
        f"--port={port}",
        "--workers=1",
    ]
    # With one worker and no jobs, the server starts sooner and needs far less memory.
    environment = {**QUIET, "MLFLOW_SERVER_ENABLE_JOB_EXECUTION": "false", **os.environ}
    with log.open("wb") as file:
        return subprocess.Popen(
            command, env=environment, stdout=file, stderr=file, start_new_session=True
        )


def _announce(address: str) -> None:
    """Print the address, and open it in a browser if someone sits at a screen."""
    print(f"Open {address}\nPress Ctrl-C to stop.", flush=True)
    has_screen = sys.platform != "linux" or os.environ.get("DISPLAY")
    if sys.stdout.isatty() and has_screen:
        webbrowser.open(address)


def _stop(server: subprocess.Popen[bytes]) -> None:
    """End the server, with the processes that it has started."""
    with suppress(OSError):
        if hasattr(os, "killpg"):
            os.killpg(server.pid, signal.SIGTERM)
        else:
            server.terminate()

"""`lrp ui`, with a small program in the place of MLflow's server."""

import os
import signal
import socket
import sys

import pytest
from support import free_port, listening, wait_until

from lrp.cli import ui
from lrp.cli.main import main
from lrp.lab.store.database import Store

pytestmark = pytest.mark.slow

LISTENER = """
import socket, sys, time
[port] = [word.removeprefix("--port=") for word in sys.argv if word.startswith("--port=")]
with socket.create_server(("127.0.0.1", int(port))):
    time.sleep(60)
"""


@pytest.fixture(autouse=True)
def store(tmp_path):
    """An empty store. The command's handler of SIGTERM does not outlive the test."""
    former = signal.getsignal(signal.SIGTERM)
    yield Store(tmp_path / "outputs", None)
    signal.signal(signal.SIGTERM, former)


def serve_with(program, monkeypatch):
    monkeypatch.setattr(ui, "MLFLOW_COMMAND", [sys.executable, "-c", program])


def test_a_port_that_is_taken_or_is_none_is_refused(cli):
    with socket.create_server(("127.0.0.1", 0)) as other:
        for port in (other.getsockname()[1], 0, 2**16):
            said = cli("ui", "--port", port)
            assert said.status == 2 and f"port {port} cannot be used" in said.err


def test_a_server_that_fails_to_start_gives_no_address_and_leaves_its_log(cli, store, monkeypatch):
    serve_with("raise SystemExit('no such table')", monkeypatch)
    said = cli("ui", "--port", free_port())
    log = store.folder / "ui.log"
    assert said.status == 1 and str(log) in said.err and "Open" not in said.out
    assert "no such table" in log.read_text()


@pytest.mark.parametrize("has_process_groups", [True, False])
def test_a_screen_gets_a_browser_and_ctrl_c_ends_the_server(store, monkeypatch, has_process_groups):
    opened = []

    def look_and_press_ctrl_c(address):
        opened.append(address)
        raise KeyboardInterrupt

    serve_with(LISTENER, monkeypatch)
    monkeypatch.setattr("webbrowser.open", look_and_press_ctrl_c)
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    monkeypatch.setenv("DISPLAY", "a screen")
    if not has_process_groups:  # as on Windows
        monkeypatch.delattr(os, "killpg")
    port = free_port()
    assert main(["ui", "--port", str(port), f"output_dir={store.folder}"]) == 0
    assert opened == [f"http://127.0.0.1:{port}/"]
    wait_until(lambda: not listening(port), seconds=30)


def test_runs_on_a_server_are_left_to_its_own_interface(cli, store, monkeypatch):
    store.is_server, store.place = True, "https://runs.invalid"
    monkeypatch.setattr(ui, "store_of", lambda _: store)
    serve_with("", monkeypatch)
    said = cli("ui", "--port", free_port())
    assert said.status == 0 and said.out.endswith("own interface: https://runs.invalid/\n")

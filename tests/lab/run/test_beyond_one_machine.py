"""A real Dask cluster and a real MLflow server, on loopback."""

import os
import signal
import subprocess
from contextlib import suppress

import pytest
from support import free_port, listening, plugin, read_csv, start, two_customers, wait_until


@pytest.fixture
def daemon(tmp_path):
    processes = []

    def launch(module, *words, **environment):
        folder = tmp_path / f"machine-{len(processes)}"
        folder.mkdir()
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        processes.append(
            start(*words, module=module, cwd=folder, env=os.environ | environment, **quiet)
        )
        return processes[-1]

    yield launch
    for process in processes:
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()


def test_a_dask_cluster_loses_a_worker_and_the_users_files(tmp_path, daemon):
    pytest.importorskip("distributed")
    address, marks, own = (
        f"tcp://127.0.0.1:{(port := free_port())}",
        tmp_path / "marks",
        tmp_path / "own",
    )
    local = "--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"
    daemon("distributed.cli.dask_scheduler", "--port", port, *local)
    wait_until(lambda: listening(port))
    marks.mkdir()
    own.mkdir()
    body = f"marks = pathlib.Path(r'{marks}')\n(marks / str(os.getppid())).touch()\n"
    body += "while not (marks / 'go').exists(): time.sleep(0.1)"
    words = (
        f"algorithm={plugin(own, 'mine', body)}",
        f"instances={two_customers(own / 'two')}",
        "seeds=[1,2,3,4,5,6]",
    )
    run = start("run", *words, "name=far", "runner=dask", f"runner.address={address}", cwd=tmp_path)
    wait_until((tmp_path / "outputs/mlflow.db").exists)
    # From here on, the workers can only have what is sent to them.
    own.rename(tmp_path / "gone")
    workers = [
        daemon("distributed.cli.dask_worker", address, "--nthreads", 1, "--no-nanny", *local)
        for _ in range(2)
    ]
    wait_until(lambda: len(list(marks.iterdir())) == 2 or run.poll() is not None)
    workers[0].kill()
    (marks / "go").touch()
    assert (run.communicate(timeout=120), run.returncode)[1] == 0
    assert [row["cost"] for row in read_csv(tmp_path / "outputs/far/runs.csv")] == ["30"] * 6


def test_a_shared_mlflow_server(cli, tmp_path, daemon, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    uri = f"http://127.0.0.1:{(port := free_port())}"
    options = (
        "--backend-store-uri",
        "sqlite:///server.db",
        "--host",
        "127.0.0.1",
        "--port",
        port,
        "--workers",
        1,
    )
    daemon("mlflow", "server", *options, MLFLOW_SERVER_ENABLE_JOB_EXECUTION="false")
    wait_until(lambda: listening(port))
    words = (
        "run",
        f"algorithm={plugin(tmp_path, 'mine', '')}",
        f"instances={two_customers(tmp_path / 'two')}",
        "name=team",
    )
    assert cli(*words, f"tracking.uri={uri}").status == 0
    monkeypatch.setenv("MLFLOW_TRACKING_URI", uri)
    assert "1 in the store" in cli(*words, "output_dir=colleague").err
    assert "30.00" in cli("table", "team").out and not list(tmp_path.rglob("mlflow.db"))

"""A real Dask cluster and a real MLflow server, on loopback."""

import os
import signal
import subprocess
from contextlib import suppress

import psutil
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


def test_ctrl_c_stops_the_runs_on_dask(tmp_path, daemon):
    pytest.importorskip("distributed")
    address = f"tcp://127.0.0.1:{(port := free_port())}"
    local = "--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"
    daemon("distributed.cli.dask_scheduler", "--port", port, *local)
    daemon("distributed.cli.dask_worker", address, "--nthreads", 1, "--no-nanny", *local)
    body = f"pathlib.Path(r'{tmp_path}', f'pid-{{os.getpid()}}').touch()\ntime.sleep(600)"
    words = (
        f"algorithm={plugin(tmp_path, 'mine', body)}",
        "instances=samples/clrp-12",
        "seeds=[1,2,3]",
    )
    run = start(
        "run", *words, "runner=dask", f"runner.address={address}", cwd=tmp_path,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )  # fmt: skip
    wait_until(lambda: list(tmp_path.glob("pid-*")))
    run.send_signal(signal.SIGINT)
    assert "Traceback" not in run.communicate(timeout=60)[1] and run.returncode == 130
    (mark,) = tmp_path.glob("pid-*")
    wait_until(lambda: not psutil.pid_exists(int(mark.name[4:])), 20)
    assert list(tmp_path.glob("pid-*")) == [mark]


SBATCH = """#!/bin/sh
if [ "$1" = --test-only ]; then
    grep -q nowhere && echo "sbatch: error: invalid partition" >&2 && exit 1
    exit 0
fi
cp "$1" job.sh
setsid bash -c 'exec bash job.sh > slurm-$$.out 2>&1' >/dev/null 2>&1 &
echo "Submitted batch job $!"
"""
SCANCEL = '#!/bin/bash\nkill -9 -- "-$1"\ntouch cancelled\n'
SQUEUE = """#!/bin/sh
for job in $(echo "${3#--jobs=}" | tr , ' '); do
    grep -qs '^State:.[^Z]' "/proc/$job/status" && echo "$job"
done
exit 0
"""


@pytest.fixture
def on_slurm(tmp_path):
    """Starts lrp run with stand-ins for Slurm's commands, in a folder whose name has a space."""
    pytest.importorskip("dask_jobqueue")
    (folder := tmp_path / "my runs").mkdir()
    for name, text in (("sbatch", SBATCH), ("scancel", SCANCEL), ("squeue", SQUEUE)):
        (tmp_path / name).write_text(text)
        (tmp_path / name).chmod(0o700)
    (folder / "cluster.yaml").write_text(
        "backend: slurm\nn_jobs: 1\nslurm:\n  memory: 2GB\n  walltime: 12:00:00\n"
    )
    words = (
        "run", f"algorithm={plugin(tmp_path, 'mine', '')}", "name=far",
        f"instances={two_customers(tmp_path / 'two')}", "runner=cluster.yaml",
        "runner.slurm.scheduler_options.host=127.0.0.1",
        "runner.slurm.worker_extra_args=[--host,127.0.0.1,--dashboard-address,127.0.0.1:0]",
    )  # fmt: skip
    environment = os.environ | {"PATH": f"{tmp_path}:{os.environ['PATH']}"}

    def run(*more):
        process = start(*words, *more, cwd=folder, env=environment)
        return *process.communicate(timeout=120), process.returncode

    return run


def test_slurm_through_stand_ins_for_its_commands(tmp_path, on_slurm):
    _, err, status = on_slurm("runner.slurm.queue=nowhere")
    assert "invalid partition" in err and status == 2
    assert "30.00" in on_slurm()[0] and (tmp_path / "my runs/cancelled").exists()
    assert "#SBATCH -t 12:00:00" in (tmp_path / "my runs/job.sh").read_text()


def test_jobs_that_die_before_they_connect_end_the_command_with_their_log(on_slurm):
    _, err, status = on_slurm("runner.slurm.python=/no/such/python")
    assert status == 2 and "ended before it connected" in err and "/no/such/python" in err
    assert "Traceback" not in err

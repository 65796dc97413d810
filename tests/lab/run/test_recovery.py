"""Nothing is lost: each failure and each interruption, with real processes."""

import os
import signal
import sqlite3
from contextlib import closing, suppress

import psutil
import pytest
from support import plugin, read_csv, start, two_customers, wait_until

TROUBLE = """
here = pathlib.Path(__file__).parent
with open(here / "calls", "a") as log:
    print(context.seed, file=log)
if not (here / "mended").exists():
    if context.seed == 1: raise ValueError("a bug of mine")
    if context.seed == 2: return lrp.Solution([lrp.Route(0, 0, [0])])
    if context.seed == 3: time.sleep(600)
    if context.seed == 4: hoard = b"x" * 600_000_000; time.sleep(600)
    if context.seed == 5: os.kill(os.getpid(), signal.SIGKILL)
    if context.seed == 6: return "routes"
print("chatter")
"""
GATE = """
here = pathlib.Path(__file__).parent
with open(here / "calls", "a") as log:
    print(context.seed, file=log)
while context.seed > 3 and not (here / "mended").exists():
    (here / "waiting").write_text(str(os.getpid()))
    time.sleep(0.2)
"""


def calls(folder):
    seeds = sorted(map(int, (folder / "calls").read_text().split()))
    (folder / "calls").write_text("")
    return seeds


def command(folder, body, seeds):
    algorithm, instance = plugin(folder, "mine", body), two_customers(folder / "two")
    return (
        "run",
        f"algorithm={algorithm}",
        f"instances={instance}",
        f"seeds={list(seeds)}",
        "name=study",
        f"output_dir={folder / 'out'}",
    )


def stored(folder):
    with (
        suppress(sqlite3.Error),
        closing(sqlite3.connect(f"file:{folder}/out/mlflow.db?mode=ro", uri=True)) as db,
    ):
        return db.execute("select count(*) from runs where status = 'FINISHED'").fetchone()[0]
    return 0


def test_failures_are_recorded_marked_and_tried_again(cli, tmp_path):
    words = (
        *command(tmp_path, TROUBLE, range(1, 9)),
        "runner.hard_limit=4",
        "runner.memory_limit=450",
    )
    said = cli(*words)
    runs = read_csv(tmp_path / "out/study/runs.csv")
    causes = [
        "a bug of mine",
        "wrong solution",
        "hard time limit",
        "memory limit",
        "worker died",
        "not a Solution",
    ]
    assert said.status == 1 and [run["status"] for run in runs] == ["failed"] * 6 + ["ok"] * 2
    assert all(cause in run["cause"] and not run["cost"] for cause, run in zip(causes, runs))
    assert "failed 6/8" in said.out and "INCOMPLETE: 6 runs" in said.out and "30.00" not in said.out
    assert cli("table", "study", words[5]).status == 1

    calls(tmp_path)
    (tmp_path / "mended").touch()
    said = cli(*words)
    assert said.status == 0 and "30.00" in said.out and calls(tmp_path) == [1, 2, 3, 4, 5, 6]


def test_a_run_that_finds_nothing_is_finished_but_has_no_cost(cli, tmp_path):
    words = command(tmp_path, GATE + "return None", [1])
    for expected in ([1], []):
        said = cli(*words)
        assert said.status == 1 and "infeasible 1/1" in said.out and calls(tmp_path) == expected


@pytest.mark.parametrize("blow", [signal.SIGINT, signal.SIGKILL])
def test_after_an_interruption_only_the_missing_runs_are_done(cli, tmp_path, blow):
    words = *command(tmp_path, GATE, range(1, 7)), "runner.n_jobs=2"
    # A shell starts background jobs with Ctrl-C ignored, and children inherit that.
    process = start(*words, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
    wait_until(lambda: stored(tmp_path) == 3 and (tmp_path / "waiting").exists())
    workers = psutil.Process(process.pid).children()
    os.killpg(process.pid, blow)
    assert "Traceback" not in process.communicate(timeout=60)[1] and process.returncode
    wait_until(lambda: not any(alive(worker) for worker in workers))

    assert "not run 3/6" in cli("table", "study", words[5]).out
    calls(tmp_path)
    (tmp_path / "mended").touch()
    resumed = cli(*words)
    assert resumed.status == 0 and calls(tmp_path) == [4, 5, 6]
    assert cli("table", "study", words[5]).out == resumed.out


def alive(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() != psutil.STATUS_ZOMBIE
    return False


def test_two_commands_share_a_new_folder(cli, tmp_path):
    words = command(tmp_path, "", range(12))
    processes = [start(*words, "runner.n_jobs=1") for _ in range(2)]
    assert [(p.communicate(timeout=200), p.returncode)[1] for p in processes] == [0, 0]
    assert "12 in the store, 0 to do" in cli(*words).err
    assert len(read_csv(tmp_path / "out/study/runs.csv")) == 12


def test_changed_code_never_reuses_or_mixes_with_old_runs(cli, tmp_path):
    assert "30.00" in cli(*command(tmp_path, "", [1, 2])).out
    said = cli(*command(tmp_path, "return lrp.Solution([lrp.Route(0, 0, [0, 1])])", [1, 2]))
    assert "2 to do" in said.err
    assert [run["cost"] for run in read_csv(tmp_path / "out/study/runs.csv")] == ["20", "20"]


def test_a_damaged_store_is_reported_and_left_alone(cli, tmp_path):
    (tmp_path / "out").mkdir()
    (tmp_path / "out/mlflow.db").write_text("not a database" * 99)
    said = cli(*command(tmp_path, "", [1]))
    assert said.status == 2 and "mlflow.db" in said.err
    assert (tmp_path / "out/mlflow.db").read_text() == "not a database" * 99

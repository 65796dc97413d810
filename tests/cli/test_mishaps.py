"""Signals, files that cannot be written, a shared cache of kernels, and a lack of memory."""

import json
import os
import shutil
import signal
import subprocess
import sys

import pytest
from support import plugin, start

from lrp.cli import outputs
from lrp.model.errors import InputError


def test_sigterm_keeps_the_plan(cli, tmp_path):
    cli("solve", "samples/clrp-60", "--iterations", 99)
    run = start("solve", "samples/clrp-60", "--time-limit", 600, "--out", "plan.json", cwd=tmp_path)
    while "best cost" not in (line := run.stderr.readline()):
        assert line
    run.send_signal(signal.SIGTERM)
    out, err = run.communicate(timeout=60)
    assert run.returncode == 143 and "best plan so far" in out and "Traceback" not in err
    assert json.loads((tmp_path / "plan.json").read_text())["feasible"]


@pytest.mark.parametrize(
    ("sent", "status", "word"),
    [(signal.SIGINT, 130, "interrupted"), (signal.SIGTERM, 143, "terminated")],
)
def test_a_signal_before_any_plan_ends_the_command_with_its_status(
    cli, tmp_path, sent, status, word
):
    stopped = plugin(tmp_path, "stopped", f"signal.raise_signal({int(sent)})")
    former = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        said = cli("solve", "samples/clrp-12", "--algorithm", stopped, "--out", "plan.json")
    finally:
        signal.signal(signal.SIGINT, former)
    assert (said.status, said.err.strip()) == (status, word)
    assert not (tmp_path / "plan.json").exists()


def test_a_fault_in_a_bundled_method_is_not_hidden_behind_a_message(cli, monkeypatch):
    monkeypatch.setattr("lrp.papers.savings.search", lambda instance, parameters, context: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        cli("solve", "samples/hfvrp-12", "--algorithm", "savings")


def test_one_unwritable_file_does_not_stop_the_others(cli, tmp_path, monkeypatch):
    (tmp_path / "folder.csv").mkdir()
    save = outputs.save

    def full_disk(path, content):
        if path.name == "late.csv":
            raise InputError(f"cannot write {path}: No space left on device")
        save(path, content)

    monkeypatch.setattr(outputs, "save", full_disk)
    names = "folder.csv", "late.csv", "x" * 300 + ".csv", "good.json"
    said = cli("solve", "samples/clrp-12", "--iterations", 99, *(f"--out={x}" for x in names))
    assert said.status == 2 and "Wrote good.json" in said.out and (tmp_path / "good.json").exists()
    assert all(f"cannot write {name}" in said.err for name in names[:3])
    assert not cli("solve", "samples/clrp-12", "--out", "folder.csv").out


KERNEL = """
import sys
from ast import literal_eval

from lrp.toolkit.compiling.jit import kernel

@kernel
def double(x):
    return 2 * x

print(*(double(literal_eval(word)) for word in sys.argv[1:]), sum(double.stats.cache_hits.values()))
"""


def doubled(tmp_path, cache, numbers):
    """Doubles the numbers in a new process, which prints them and the kernels that it loaded."""
    (tmp_path / "own.py").write_text(KERNEL)
    environment = os.environ | {"LRP_CACHE_DIR": str(cache)}
    command = [sys.executable, "own.py", *numbers]
    return subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)


def test_two_processes_that_both_find_the_cache_empty_keep_their_entries(tmp_path):
    """Neither sees what the other writes, as if they wrote at the same moment."""
    doubled(tmp_path, tmp_path / "one", ["21"])
    doubled(tmp_path, tmp_path / "other", ["0.25"])
    shutil.copytree(tmp_path / "other", tmp_path / "one", dirs_exist_ok=True)
    assert doubled(tmp_path, tmp_path / "one", ["21", "0.25"]).stdout == "42 0.5 2\n"


def test_running_out_of_memory_gets_a_message(cli, tmp_path):
    greedy = plugin(tmp_path, "greedy", "bytearray(2**60)")
    said = cli("solve", "samples/clrp-12", "--algorithm", greedy)
    assert said.status == 1 and "out of memory" in said.err

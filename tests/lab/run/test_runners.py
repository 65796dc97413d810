"""The settings of a runner, and how a cluster's worker stops the runs of one command."""

import threading
from types import SimpleNamespace

import pytest

from lrp import InputError
from lrp.lab.plan.options import defaults
from lrp.lab.run import clusters
from lrp.lab.run.runners import Runner
from lrp.lab.run.sandbox import Sandbox
from lrp.lab.run.tasks import FAILED, OK, Limits, RunOutcome


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"backend": "slurm", "n_jobs": -1}, "n_jobs must be the number of Slurm jobs"),
        ({"slurm": "2GB"}, "runner.slurm.NAME=VALUE"),
        ({"n_jobs": 0}, "n_jobs is 0"),
    ],
)
def test_a_slip_in_the_settings_is_named(settings, message):
    with pytest.raises(InputError, match=f"runner: .*{message}"):
        Runner(defaults()["runner"] | settings)


def test_slurm_is_not_needed_until_there_is_a_task(tmp_path, monkeypatch):
    pytest.importorskip("dask_jobqueue")
    monkeypatch.setenv("PATH", str(tmp_path))
    with Runner(defaults()["runner"] | {"backend": "slurm", "n_jobs": 3}) as runner:
        assert list(runner.run([])) == []
        with pytest.raises(InputError, match="needs the command sbatch"):
            list(runner.run([SimpleNamespace()]))


def test_a_command_that_ends_stops_its_own_runs_and_no_others(monkeypatch):
    def run(sandbox, ending):
        """The task is the name of the command that ends while it runs."""
        clusters.stop_runs(ending)
        return RunOutcome(FAILED, "stopped") if sandbox.cancelled else RunOutcome(OK, "done")

    def cause(command, ending):
        return clusters.run_remotely(ending, Limits(None, None), command).cause

    monkeypatch.setattr(Sandbox, "run", run)
    monkeypatch.setattr(clusters, "_thread", threading.local())
    monkeypatch.setattr(clusters, "_ended", set())
    assert cause("ours", ending="theirs") == "done"
    assert cause("ours", ending="ours") == "stopped"
    assert cause("ours", ending="theirs") == "cancelled"
    assert cause("a later one", ending="theirs") == "done"

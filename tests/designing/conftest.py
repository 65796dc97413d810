import pytest

from lrp.lab.run import worker
from lrp.lab.run.sandbox import Sandbox


@pytest.fixture
def made(monkeypatch):
    """Makes the runs in this process, which saves starting workers, and lists their keys."""
    keys = []

    def run(_, task):
        keys.append(task.key)
        return worker._run(task, task.algorithm)

    monkeypatch.setattr(Sandbox, "run", run)
    return keys


@pytest.fixture(scope="module")
def store(tmp_path_factory):
    return {"output_dir": tmp_path_factory.mktemp("store"), "workers": 1, "effort": 20}

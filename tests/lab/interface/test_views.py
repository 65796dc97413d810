"""The way to an experiment's views, and the server that shows them."""

import json
from contextlib import closing
from http import HTTPStatus
from http.client import HTTPConnection
from urllib.parse import parse_qs

import psutil
import pytest
from support import ROOT, free_port, listening, restore, start, wait_until

from lrp.lab.interface import views
from lrp.lab.store.database import Store
from lrp.lab.store.runs import RunPlan, runs_frame

pytestmark = pytest.mark.slow
DESCRIPTION = "mlflow.note.content"


@pytest.fixture
def store(tmp_path):
    restore(ROOT / "tests/release/1.2.0/wrote/store.sql.gz", tmp_path / "outputs")
    return Store(tmp_path / "outputs", None)


def shown(store):
    plan = RunPlan.load(store, "stored")
    views.show(store, plan, runs_frame(plan, plan.stored_runs(store)))
    return store.experiment("stored")


@pytest.mark.parametrize("earlier", [{}, {DESCRIPTION: views._ADVICE}])
def test_the_description_links_to_a_saved_view(store, earlier):
    store.tag_experiment(store.experiment("stored"), earlier)
    experiment = shown(store)
    assert f"]({views.address(experiment)})" in experiment.tags[DESCRIPTION]
    [key] = parse_qs(views.address(experiment).partition("?")[2])["viewStateShareKey"]
    assert json.loads(experiment.tags[f"mlflow.sharedViewState.{key}"])["name"] == "Algorithms"


def test_a_description_that_the_user_wrote_is_kept(store):
    store.tag_experiment(store.experiment("stored"), {DESCRIPTION: "For the revision"})
    assert shown(store).tags[DESCRIPTION] == "For the revision"


def status_of_a_search(port, headers):
    with closing(HTTPConnection("127.0.0.1", port, timeout=60)) as connection:
        headers = {"Content-Type": "application/json", **headers}
        path = "/ajax-api/2.0/mlflow/experiments/search"
        connection.request("POST", path, '{"max_results": 1}', headers)
        return connection.getresponse().status


def test_the_server_listens_on_loopback_and_answers_only_its_own_pages(store):
    port = free_port()
    command = start("ui", "--port", port, f"output_dir={store.folder}")
    try:
        address = next(line.split()[1] for line in command.stdout if line.startswith("Open"))
        assert address == f"http://127.0.0.1:{port}/{views.address(store.experiment('stored'))}"
        bound = set()
        for process in psutil.Process(command.pid).children(recursive=True):
            sockets = process.net_connections()
            bound |= {tuple(each.laddr) for each in sockets if each.status == psutil.CONN_LISTEN}
        assert bound == {("127.0.0.1", port)}
        assert status_of_a_search(port, {}) == HTTPStatus.OK
        for header in ({"Host": "other.invalid"}, {"Origin": "http://other.invalid"}):
            assert status_of_a_search(port, header) == HTTPStatus.FORBIDDEN
    finally:
        command.terminate()
        command.communicate(timeout=60)
    wait_until(lambda: not listening(port))

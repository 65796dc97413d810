import contextlib
import io
import os
import shutil
import uuid
from typing import NamedTuple
from unittest import mock

import pytest
from hypothesis import HealthCheck, settings

from lrp.cli.main import main
from lrp.lab.run import worker
from lrp.lab.run.sandbox import Sandbox
from lrp.lab.store.sqlite_file import SqliteFile
from lrp.lns.resources import listing

settings.register_profile(
    "quick",
    derandomize=True,
    deadline=None,
    max_examples=40,
    database=None,
    suppress_health_check=list(HealthCheck),
)
# make test-quick draws fewer examples.
settings.register_profile("brief", settings.get_profile("quick"), max_examples=8)
settings.load_profile("quick")
os.environ.pop("MLFLOW_TRACKING_URI", None)
os.environ.setdefault("MLFLOW_DISABLE_TELEMETRY", "true")
os.environ.setdefault("MLFLOW_MODEL_CATALOG_URI", "")
CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]

# What `make test-quick` leaves out, beside the tests with a browser: the starts of their names.
SLOW = (
    "solving/test_variant.py::test_a_sweep_of",
    "solving/test_variant.py::test_a_variant_adapts",
    "lab/report/test_shapes.py::test_a_rating_is",
    "papers/granular/test_kernel.py::test_the_predicted_change",
    "cli/test_bench.py::test_a_pair",
    "cli/test_bench.py::test_each_loss",
    "cli/test_bound.py::test_a_dearer_plan",
    "cli/test_commands.py::test_a_second_solve",
    "cli/test_commands.py::test_from_template",
    "cli/test_mishaps.py",
    "blocks/test_blocks.py::test_the_searches",
    "blocks/test_blocks.py::test_the_steps_of_gsa",
    "blocks/test_examples.py",
    "designing/",
    "lns/test_opening.py",
    "exact/test_bounds.py",
    "exact/test_pricing.py::test_pricing_finds",
    "exact/test_solver.py::test_exact_agrees",
    "formats/tables/test_own_data.py::test_a_workbook_that_unpacks",
    "formats/tables/test_saying_what_is_meant.py::test_the_laboratory",
    "formats/benchmarks/test_time_windows.py::test_each_mirrored",
    "formats/named/test_catalogue.py::test_every_mirrored",
    "formats/named/test_catalogue.py::test_the_pessoa",
    "lab/data/test_duplicates.py",
    "lab/export/",
    "lab/report/test_shapes.py::test_each_papers",
    "lab/plan/test_composing.py::test_the_folders_config",
    "lab/plan/test_planning.py::test_every_experiment",
    "lab/plan/test_planning.py::test_whatever_could",
    "lab/report/test_fairness.py",
    "lab/report/test_journal.py::test_four_methods",
    "lab/report/test_pages.py",
    "lab/run/",
    "lab/store/",
    "lab/tuning/",
    "lns/depots/test_estimates.py::test_several_small",
    "lns/test_relations.py",
    "lns/test_solver.py::test_each_record",
    "lns/test_workers.py::test_the_command",
    "lns/test_workers.py::test_the_laboratory",
    "release/",
    "test_documented_commands.py",
    "test_notebooks.py",
    "test_tutorial.py",
    "toolkit/test_without_compiling.py",
    "tools/",
)


def pytest_collection_modifyitems(items):
    for item in items:
        if item.nodeid.removeprefix("tests/").startswith(SLOW) or "page" in item.fixturenames:
            item.add_marker(pytest.mark.slow)


@pytest.fixture(scope="session", autouse=True)
def copied_tables(tmp_path_factory):
    """MLflow takes seconds to make a store's empty tables, so later stores copy the first one's."""
    create = SqliteFile.create
    first = SqliteFile(tmp_path_factory.mktemp("empty") / "mlflow.db")

    def create_from_copy(self):
        create(first)
        self.path.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(first.path, self.path)

    with mock.patch.object(SqliteFile, "create", create_from_copy):
        yield


@pytest.fixture(scope="class")
def one_kernel():
    """Has the kernel with every feature serve, since each other one takes long to compile."""
    everything = listing.MOST | {"schedule", "function"}
    with mock.patch.object(listing, "PRESETS", (everything - {"function"}, everything)):
        yield


class Said(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def cli(tmp_path, monkeypatch):
    """Runs the command in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def call(*words):
        out, err = io.StringIO(), io.StringIO()
        with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
            try:
                status = main([str(word) for word in words])
            except SystemExit as stop:
                status = stop.code
        return Said(status, out.getvalue(), err.getvalue())

    return call


@pytest.fixture
def made(monkeypatch):
    """Makes the runs in this process, which saves starting workers, and lists their keys."""
    keys = []

    def run(_, task):
        keys.append(task.key)
        return worker._run(task, task.algorithm)

    monkeypatch.setattr(Sandbox, "run", run)
    return keys


@pytest.fixture
def mirror():
    if not os.path.isdir(os.environ.get("LRP_DATA_MIRROR", "")):
        pytest.skip("needs the benchmark files: set LRP_DATA_MIRROR to a folder")


@pytest.fixture
def page():
    if not CHROMIUM:
        pytest.skip("needs Chromium")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=CHROMIUM, args=FLAGS)
        yield browser.new_page(viewport={"width": 1600, "height": 900})
        browser.close()


@pytest.fixture(autouse=True)
def own_settings(monkeypatch, tmp_path_factory):
    """No test sees or changes the ratings of CPUs that the user has given."""
    monkeypatch.setenv("LRP_CONFIG_DIR", str(tmp_path_factory.getbasetemp() / uuid.uuid4().hex))

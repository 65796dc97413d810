"""Named instances: the real download path against a loopback server, and the mirrored files."""

import functools
import hashlib
import http.server
import os
import threading
from pathlib import Path

import pytest
from support import free_port

import lrp
from lrp.formats.named import catalogue
from lrp.formats.named.download import fetch
from lrp.formats.plans.solution_file import read_solution
from lrp.lab.data.generator import samples
from lrp.lab.data.references import best_known

pytestmark = pytest.mark.filterwarnings("ignore::lrp.model.errors.InputWarning")
DATA, RELATIVE = b"some instance", "owner/repo/commit/a file.dat"
SHA256 = hashlib.sha256(DATA).hexdigest()


@pytest.fixture
def served(tmp_path, monkeypatch):
    file = tmp_path / "site" / RELATIVE
    file.parent.mkdir(parents=True)
    file.write_bytes(DATA)
    handler = functools.partial(http.server.SimpleHTTPRequestHandler, directory=tmp_path / "site")
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        monkeypatch.setenv("LRP_DATA_MIRROR", f"http://127.0.0.1:{server.server_port}")
        monkeypatch.setenv("LRP_CACHE_DIR", str(tmp_path / "cache"))
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        yield file
        server.shutdown()


def test_a_download_is_cached_and_a_damaged_copy_is_fetched_again(served):
    fetch(RELATIVE, SHA256).write_bytes(b"damaged")
    assert fetch(RELATIVE, SHA256).read_bytes() == DATA
    served.unlink()
    assert fetch(RELATIVE, SHA256).read_bytes() == DATA


def test_a_wrong_checksum_is_refused_and_not_kept(served, tmp_path):
    served.write_bytes(b"another version")
    with pytest.raises(lrp.InputError, match="wrong checksum"):
        fetch(RELATIVE, SHA256)
    assert not any(path.is_file() for path in (tmp_path / "cache").rglob("*"))


def test_a_download_is_tried_again_and_a_slow_reply_is_called_slow(served, monkeypatch):
    handler, answer = (
        http.server.SimpleHTTPRequestHandler,
        http.server.SimpleHTTPRequestHandler.do_GET,
    )
    monkeypatch.setattr("lrp.formats.named.download._PAUSES", (0, 0))
    with monkeypatch.context() as slow:
        slow.setattr("lrp.formats.named.download._TIMEOUT_SECONDS", (5, 0.05))
        slow.setattr(handler, "do_GET", lambda _: threading.Event().wait(1))
        with pytest.raises(lrp.InputError, match="too slow"):
            fetch(RELATIVE, SHA256)
    replies = [answer, lambda request: None, lambda request: request.send_error(503)]
    monkeypatch.setattr(handler, "do_GET", lambda request: replies.pop()(request))
    assert fetch(RELATIVE, SHA256).read_bytes() == DATA and not replies


def test_with_no_network_the_error_says_what_to_do(cli, served, monkeypatch):
    address = f"http://127.0.0.1:{free_port()}"
    monkeypatch.delenv("LRP_DATA_MIRROR")
    monkeypatch.setattr("lrp.formats.named.download.UPSTREAM", address)
    said = cli("run", "experiment=lrph-table-2")
    assert said.status == 2 and all(
        word in said.err for word in (address, "LRP_DATA_MIRROR", "make demo")
    )


def test_the_samples_are_what_the_generator_makes():
    for name, instance in samples().items():
        assert lrp.read(f"samples/{name}").digest == instance.digest


def mirrored(role=None):
    folder = Path(os.environ["LRP_DATA_MIRROR"])
    rows = [r for r in catalogue.data_rows("manifest.csv") if role in (None, r["role"])]
    return sorted(
        {
            f"{r['set']}/{r['instance']}"
            for r in rows
            if (folder / r["repo"] / r["commit"] / r["path"]).exists()
        }
    )


def test_every_mirrored_instance_loads_by_name(mirror):
    sets = {lrp.read(name).name.split("/")[0] for name in mirrored()}
    assert sets == set(catalogue.set_names()) - {"samples", "smio-mock"}  # that one is not mirrored


def test_the_published_solutions_have_their_best_known_cost(mirror):
    rows = catalogue.data_rows("best-known.csv")
    beaten = {f"{r['set']}/{r['instance']}" for r in rows if r["note"] == "The .sol file is dearer"}
    names = [name for name in mirrored("solution") if name not in beaten]
    assert {"pessoa", "x", "xxl"} <= {name.split("/")[0] for name in names}
    for name in names:
        instance = lrp.read(name)
        solution, _ = read_solution(catalogue.fetch_file(name, "solution"), instance)
        assert lrp.verify(instance, solution).cost == pytest.approx(best_known(name), abs=0.011)


def test_a_set_has_its_own_rounding_unless_another_is_asked_for(mirror):
    instance = lrp.read("x/X-n110-k13")
    assert (instance.problem, instance.rounding, instance.remarks) == ("cvrp", "round", ())
    assert lrp.read("x/X-n110-k13", rounding="exact").rounding == "exact"

"""What a run records of the machine and the code."""

from importlib import metadata
from types import SimpleNamespace

import pytest

from lrp.lab.run import provenance


@pytest.mark.parametrize(
    ("system", "cpuinfo", "name"),
    [
        ("Linux", "processor : 0\nmodel name\t: Chip 9 @ 2 GHz\n", "Chip 9 @ 2 GHz"),
        ("Linux", "processor : 0\nCPU part : 0xd0c\n", "arm64"),
        ("Darwin", None, "Apple M2"),
    ],
)
def test_the_cpu_is_named_as_well_as_its_system_allows(
    tmp_path, monkeypatch, system, cpuinfo, name
):
    if cpuinfo:
        (tmp_path / "cpuinfo").write_text(cpuinfo)
    platform = SimpleNamespace(system=lambda: system, processor=lambda: "", machine=lambda: "arm64")
    monkeypatch.setattr(provenance, "platform", platform)
    monkeypatch.setattr(provenance, "Path", lambda _: tmp_path / "cpuinfo")
    monkeypatch.setattr(provenance, "_output", lambda *_: "Apple M2")
    assert provenance.cpu_model() == name


def test_an_installed_package_has_its_version_and_no_commit(tmp_path, monkeypatch):
    monkeypatch.setattr(provenance, "PACKAGE", tmp_path / "lrp")
    monkeypatch.setattr(provenance, "_output", lambda *_: "abc1234")
    uncached = provenance.provenance.__wrapped__
    assert uncached()["version"] == metadata.version("lrp")
    (tmp_path / ".git").mkdir()
    assert uncached()["version"] == f"{metadata.version('lrp')} abc1234"

"""Our own JSON files are written in their newest format, and read in any."""

import json

import pytest
from support import ROOT

import lrp
from lrp.formats.plans.solution_file import read_solution, render_solution

# Each release's formats of instances and of solutions, and the digest of its stored instance.
RELEASES = {
    "1.0.0": ((1, 1), "60c66c8137723627"),
    "1.1.0": ((2, 1), "2b0f3a14e4742c14"),
    "1.2.0": ((3, 2), "26bd9097262703cf"),
}


def formats_in(folder):
    files = folder / "instance.json", folder / "solution.json"
    return tuple(json.loads(file.read_bytes())["format"] for file in files)


@pytest.mark.parametrize("release", RELEASES)
def test_old_files_are_written_again_in_the_newest_format_and_mean_the_same(tmp_path, release):
    formats, digest = RELEASES[release]
    stored = ROOT / "tests/release" / release / "wrote"
    instance = lrp.read(stored / "instance.json")
    solution, _ = read_solution(stored / "solution.json", instance)
    lrp.write(instance, tmp_path / "instance.json")
    (tmp_path / "solution.json").write_text(render_solution(instance, solution), "utf-8")

    assert formats_in(stored) == formats
    assert formats_in(tmp_path) == (4, 2)
    assert lrp.read(tmp_path / "instance.json").digest == instance.digest == digest
    assert read_solution(tmp_path / "solution.json", instance)[0] == solution

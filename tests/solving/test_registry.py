"""The YAML file that describes a user's algorithm, and the files that travel with it."""

import shutil
from pathlib import Path

import pytest
from support import plugin

from lrp import InputError
from lrp.solving.registry import find


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name: mine", "give either 'target', a Python file, or 'command'"),
        ("target: mine.py\ncommand: solver", "give either 'target'"),
        ("target: mine.txt", "the target 'mine.txt' is not a Python file"),
        ("taget: mine.py", "Did you mean 'target'"),
        ("target: mine.py\nname: gsa", "'gsa' is the name of a bundled algorithm"),
        ("target: mine.py\nsupports: [time window]", "Did you mean 'time windows'"),
        ("target: mine.py\nsupports: time windows", "'supports' must be a list"),
        ("target: mine.py\nparameters: [rate]", "'parameters' must be a mapping"),
        ("target: mine.py\nfiles: [../table.csv]", "must lie in this file's folder"),
    ],
)
def test_a_slip_is_named_with_its_file(tmp_path, text, message):
    path = plugin(tmp_path, "mine", "")
    path.write_text(text)
    with pytest.raises(InputError, match=rf"mine\.yaml: .*{message}"):
        find(str(path))


def test_a_parameter_with_no_default_must_be_given(tmp_path):
    path = plugin(tmp_path, "mine", "")
    with open(tmp_path / "mine.py", "a") as file:
        file.write("import dataclasses\n@dataclasses.dataclass\nclass Parameters:\n    size: int\n")
    algorithm = find(str(path))
    assert algorithm.parameters("clrp", {"size": 3}).size == 3
    with pytest.raises(InputError, match="mine: the parameter size has no value"):
        algorithm.parameters("clrp", {})


def test_a_text_that_only_looks_like_a_file_is_not_taken_for_one(tmp_path):
    (tmp_path / "present.yaml").write_text("mine: {}")
    path = plugin(tmp_path, "mine", 'names = "present.yaml", "absent.yaml"')
    assert set(find(str(path)).own.sources) == {"mine.py", "present.yaml"}


@pytest.mark.parametrize("mishap", ["none", "edited", "deleted"])
def test_the_code_that_was_read_is_the_code_that_a_worker_gets(tmp_path, mishap):
    (own := tmp_path / "own").mkdir()
    algorithm = find(str(plugin(own, "mine", "")))
    original = (own / "mine.py").read_bytes()
    if mishap == "edited":
        plugin(own, "mine", "edited = True")
    elif mishap == "deleted":
        shutil.rmtree(own)
    folder = Path(algorithm.unpacked(tmp_path / "spare").own.folder)
    assert (folder / "mine.py").read_bytes() == original
    assert (folder == own) == (mishap == "none")
    assert (tmp_path / "spare").exists() == (mishap != "none")

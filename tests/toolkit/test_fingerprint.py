"""A hash of code changes with what runs, and with nothing else."""

import pytest

from lrp.toolkit.fingerprint import code_of, library_versions, source_digest, words_of

SOURCE = b"def cost(route):\n    return 2 * len(route)\n"


@pytest.mark.parametrize(
    "same",
    [
        b'"""A module."""\n\n\ndef cost(route):\n    """Twice."""\n    return 2 * len(route)\n',
        b"def cost( route ):  # a comment\n  return (2*len(route))\n",
        b"if TYPE_CHECKING:\n    import pandas\n" + SOURCE,
    ],
)
def test_docstrings_comments_layout_and_types_change_no_hash(same):
    assert code_of(same).digest == code_of(SOURCE).digest


@pytest.mark.parametrize(
    ("old", "new"), [(b"2", b"3"), (b"2", b"2.0"), (b"2", b"0"), (b"*", b"+"), (b"len", b"sum")]
)
def test_each_change_of_what_runs_changes_the_hash(old, new):
    assert code_of(SOURCE.replace(old, new)).digest != code_of(SOURCE).digest


def test_code_that_does_not_parse_still_has_a_hash_of_its_own():
    assert code_of(b"def (").digest != code_of(b"def [").digest


def test_the_words_of_a_file_leave_out_its_docstrings():
    words = words_of(b'"""Not capacity."""\nx = context.columns["speed"]\n')
    assert {"columns", "speed"} <= words and "Not capacity." not in words


def test_a_users_file_is_hashed_with_the_neighbours_that_it_reaches(tmp_path):
    sources = {"main": "import helper", "helper": "import deep, main", "deep": "x = 1", "idle": ""}
    for name, text in sources.items():
        (tmp_path / f"{name}.py").write_text(text)
    before = source_digest(tmp_path / "main.py")
    (tmp_path / "idle.py").write_text("x = 2")
    assert source_digest(tmp_path / "main.py") == before
    (tmp_path / "deep.py").write_text("x = 2")
    assert source_digest(tmp_path / "main.py") != before


def test_the_libraries_of_a_users_file_are_those_beyond_python_and_numpy(tmp_path):
    (tmp_path / "main.py").write_text("import json, numpy\nfrom pytest import approx\n")
    assert library_versions(tmp_path / "main.py") == [("pytest", pytest.__version__)]

import pytest

import lrp


@pytest.fixture
def read(tmp_path):
    """Reads a text as an instance file."""

    def reader(text):
        (tmp_path / "case.txt").write_text(text)
        return lrp.read(tmp_path / "case.txt")

    return reader

"""The benchmark commands measure everything that they list. No figure is asserted."""

from lrp.formats.converting import WRITERS
from lrp.lab.bench import reading


def test_reading_is_timed_in_every_format(monkeypatch):
    # As a whole matrix, 1,000 customers would be a larger file than can be read.
    monkeypatch.setattr(reading, "_SIZES", (10, 1000))
    monkeypatch.setattr(reading, "_MATRIX_SIZES", (10, 20))
    rows = [line.split() for line in reading.reading()]
    assert [row[0] for row in rows if len(row) == 3] == [*WRITERS, "csv"]

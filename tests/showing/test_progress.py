"""The progress of long work, as a log file and a terminal get it."""

import sys
from types import SimpleNamespace

from lrp.showing import progress


def test_a_log_gets_the_first_steps_and_then_a_line_now_and_then(capsys, monkeypatch):
    clock = SimpleNamespace(monotonic=lambda: 0.0)
    monkeypatch.setattr(progress, "time", clock)
    with progress.Bar() as bar:
        bar.start("starting")
        bar.show("first run", 0.25)
        bar.show("too soon", 0.5)
        clock.monotonic = lambda: 3600.0
        bar.show("an hour later", 1.2)
    assert capsys.readouterr().err == "0%: starting\n25%: first run\n100%: an hour later\n"


def test_a_terminal_gets_one_line_that_is_rewritten_and_then_wiped(capsys, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    with progress.Bar() as bar:
        bar.start("starting")
        bar.show("half way", 0.5)
    written = capsys.readouterr().err
    *_, shown, wiped = filter(None, written.split("\r"))
    assert shown.startswith(" 50%|") and shown.endswith("half way")
    assert wiped.isspace() and "\n" not in written


def test_a_quiet_bar_says_nothing(capsys):
    progress.Bar(quiet=True).start("starting")
    assert capsys.readouterr().err == ""


def test_the_time_left_is_given_only_if_it_is_known():
    assert progress.times(65, 3600) == "01:05 gone, about 1:00:00 left"
    assert progress.times(65, 0) == "01:05 gone"

"""docs/tutorial.md, step by step, in an empty folder outside the checkout."""

import re
import shlex
import shutil
import subprocess

from support import ROOT, read_csv

STEP = re.compile(r"(?:as `(\S+)`:\n\n)?```(\w+)\n(.*?)```", re.DOTALL)


def test_the_tutorial(cli, tmp_path):
    for name, language, text in STEP.findall((ROOT / "docs/tutorial.md").read_text("utf-8")):
        if language != "sh":
            (tmp_path / name).write_text(text)
            continue
        for program, *words in map(shlex.split, text.replace("\\\n", " ").splitlines()):
            if program == "lrp":
                said = cli(*words)
                assert said.status == 0 and "warning" not in said.err, (words, said.err)
            elif shutil.which(program):
                subprocess.run([program, *words], check=True, capture_output=True)
                assert (tmp_path / "paper.pdf").is_file()
    runs = read_csv(tmp_path / "for-review/runs.csv")
    assert {run["variant"] for run in runs} == {"ruin", "gsa (blind)"}
    assert "12 solutions are feasible" in said.out
    usual = read_csv(tmp_path / "outputs/sweep/runs.csv")
    assert float(runs[0]["cost"]) > float(usual[0]["cost"]) + 50

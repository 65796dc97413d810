"""Every command in the README and the docs runs, shrunk to the smallest samples."""

import re
import shlex
import subprocess

import pytest
from support import ROOT, two_customers

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
PAGES.remove(ROOT / "docs/tutorial.md")  # test_tutorial.py runs it
# These serve until they are stopped, or need a cluster; tests/lab starts each of them for real.
ELSEWHERE = (["dask"], ["lrp", "ui"], [".venv/bin/python", "-m", "pytest"], ["."])
SMALL = ["only=[]", "seeds=[1]", "time_limit=0.05", "runner.n_jobs=1"]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)


def commands(text):
    for line in re.split(r"\n|&&", text.replace("\\\n", " ")):
        words = shlex.split(line.replace(".venv/bin/lrp", "lrp"), comments=True)
        if words[:1] == ["make"]:
            dry = ["make", "--no-print-directory", "-n", "-o", "setup", "ARGS=", *words[1:]]
            recipe = subprocess.run(dry, cwd=ROOT, capture_output=True, text=True, check=True)
            yield from commands(recipe.stdout.splitlines()[-1])
        elif words and not any(words[: len(start)] == start for start in ELSEWHERE):
            yield words


def shrunk(words):
    line = " ".join(words)
    sample = f"samples/{'lrph' if re.search('lrph|demo', line) else 'clrp'}-12"
    if words[1] == "solve":
        words = [re.sub(r"^(prodhon|tuzun|smio)/.*", sample, word) for word in words]
        return [*words, "--time-limit", "0.1"]
    if words[1] == "design" and "runner=slurm" in words:
        return [*words[:2], "--help"]
    if words[1] == "design":
        return [*words, "--effort", "10", "--workers", "1"]
    if words[1] == "reproduce":
        return [*words, "gits-table-1", f"instances={sample}", *SMALL]
    if words[1:3] == ["bench", "relations"]:
        return [*words, "--pairs", "1", "--seed", "1"]
    if words[1] == "tune":
        return [*words, "trials=2", "runner.n_jobs=1"]
    if re.search("runner=(dask|slurm)", line):
        return [*words, "--resolve"]
    return [*words, f"instances={sample}", *SMALL] if words[1] == "run" else words


@pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, "sh")], ids=lambda page: page.name)
def test_the_commands_of_a_page(cli, tmp_path, page):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    for words in commands("\n".join(blocks(page, "sh"))):
        assert words[0] == "lrp"
        said = cli(*shrunk(words)[1:])
        assert said.status == 0, (words, said.err)


def test_the_experiment_file_of_the_docs(cli, tmp_path):
    (tmp_path / "study.yaml").write_text(blocks(ROOT / "docs/experiments.md", "yaml")[0])
    two_customers(tmp_path / "my-data")
    said = cli("run", "experiment=study.yaml", *SMALL)
    assert said.status == 0 and "My study: by swept value" in said.out

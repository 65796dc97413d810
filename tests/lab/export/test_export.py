"""An export holds all that an experiment needs, wherever it is moved."""

import shutil

from support import ROOT, plugin, read_csv, two_customers

import lrp


def test_a_sweep_on_own_files_repeats_after_a_move_and_a_forged_cost_is_found(
    cli, tmp_path, monkeypatch
):
    shutil.copytree(ROOT / "examples/plugin", tmp_path / "here/my code")
    monkeypatch.chdir(tmp_path / "here")
    two_customers(tmp_path / "here/my-data")
    cli("generate", "clrp", "--customers", 9, "--seed", "1,2", "--out", "my-set")
    words = [
        "algorithm=my code/nearest.yaml",
        "params.restarts=1,2",
        "runner.n_jobs=1",
        "name=mine",
    ]
    assert cli("run", "-m", *words, "instances=[my-data,my-set,samples/clrp-12]").status == 0
    assert cli("export", "mine", "--out", "out") == (
        0,
        "Wrote out, with 8 runs. Check it with: lrp verify out\n",
        "",
    )
    assert "exists already" in cli("export", "mine", "--out", "out").err
    runs = lrp.load_runs("mine", routes=True)
    assert lrp.verify(lrp.read("my-data"), lrp.Solution(runs["routes"][0])).cost == runs["cost"][0]

    lrp.write(lrp.generate("clrp", 9, seed=3), "my-set/clrp-s1.json")
    assert "has changed" in cli("export", "mine", "--out", "other").err
    assert not (tmp_path / "here/other").exists()

    shutil.move("out", moved := tmp_path / "there")
    monkeypatch.chdir(moved)
    shutil.rmtree(tmp_path / "here")
    files = [path for path in moved.rglob("*") if path.is_file()]
    assert not [path for path in files if str(tmp_path).encode() in path.read_bytes()]
    assert cli("verify", ".")[:2] == (0, "8 solutions are feasible and cost what runs.csv says\n")
    assert cli("run", "experiment=config.yaml", "runner.n_jobs=1").status == 0
    before, after = (read_csv(moved / name) for name in ("runs.csv", "outputs/mine/runs.csv"))
    assert [(r["key"], r["cost"], r["variant"]) for r in before] == [
        (r["key"], r["cost"], r["variant"]) for r in after
    ]

    shutil.copy(moved / before[2]["solution"], moved / before[1]["solution"])
    (moved / "runs.csv").write_text(
        (moved / "runs.csv").read_text().replace(before[3]["cost"], "1", 1)
    )
    said = cli("verify", ".")
    assert said.status == 1 and "row 3" in said.out and ", not 1" in said.out


def test_the_readme_says_if_the_code_has_changed_since_the_runs(cli, tmp_path):
    shutil.copytree(ROOT / "examples/plugin", tmp_path / "code")
    two_customers(tmp_path / "data")
    words = ["algorithm=code/nearest.yaml", "instances=data", "runner.n_jobs=1", "name=mine"]
    assert cli("run", *words).status == 0
    with (tmp_path / "code/nearest.py").open("a") as file:
        file.write("\nEDITED = True\n")
    assert "have changed" in cli("export", "mine", "--out", "out").err
    assert "parameters of nearest have changed" in (tmp_path / "out/README.md").read_text()


def test_a_sweep_over_roundings_keeps_the_names_of_its_sets(cli, tmp_path):
    two_customers(tmp_path / "alone")
    two_customers(tmp_path / "group/member")
    words = [f"algorithm={plugin(tmp_path, 'mine', '')}", "instances=[alone,group]"]
    words += ["rounding=floor,ceil", "seeds=[1]", "runner.n_jobs=1", "name=mine"]
    assert cli("run", "-m", *words).status == 0
    assert cli("export", "mine", "--out", "out").status == 0
    sets = {run["set"] for run in read_csv(tmp_path / "out/runs.csv")}
    assert sets == {"own-floor", "own-ceil", "group-floor", "group-ceil"}
    assert cli("verify", "out").status == 0

"""The rules of docs/architecture.md."""

import ast
import re
import subprocess
import sys
from graphlib import TopologicalSorter

import pytest
from support import ALGORITHMS, ROOT

import lrp
from lrp.cli.arguments import parsers

# A package may import only from those on a later line.
ORDER = [
    ["cli"],
    ["designing"],
    ["lab"],
    ["blocks"],
    ["solving"],
    ["exact"],
    ["papers", "lns", "showing"],
    ["toolkit", "formats"],
    ["model"],
]
MODULES = {"locations"}  # these lie in no package, and import none
PACKAGES = sorted(path.parent for path in (ROOT / "lrp").glob("*/**/__init__.py"))


def imports(folder):
    """The full names of all that the modules in `folder` import, also within a function."""
    names = []
    for path in [folder] if folder.is_file() else folder.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.ImportFrom):
                assert not node.level, f"{path} has a relative import"
                names += [f"{node.module}.{alias.name}" for alias in node.names]
            elif isinstance(node, ast.Import):
                names += [alias.name for alias in node.names]
    return names


def imported(folder):
    """The packages of lrp that the modules in `folder` import."""
    return {name.split(".")[1] for name in imports(folder) if name.startswith("lrp.")}


def test_nothing_in_the_wheel_imports_tools_or_tests():
    assert not {name.split(".")[0] for name in imports(ROOT / "lrp")} & {"tools", "tests"}
    # A module can also be loaded by its name or its path.
    for path in (ROOT / "lrp").rglob("*.py"):
        assert not re.search(r"""["']tools["'./]""", path.read_text(encoding="utf-8")), path


def test_the_check_of_the_wheel_runs_every_command():
    script = (ROOT / ".ci/wheel").read_text(encoding="utf-8")
    assert set(re.findall(r"^ *env/bin/lrp (\w+)", script, re.MULTILINE)) == set(parsers()[1])


def test_imports_point_one_way():
    assert {p.name for p in PACKAGES if p.parent.name == "lrp"} == {
        n for line in ORDER for n in line
    }
    for number, line in enumerate(ORDER):
        below = {name for later in ORDER[number + 1 :] for name in later}
        for name in line:
            assert imported(ROOT / "lrp" / name) - {name} <= below | MODULES, name


def test_designing_asks_the_laboratory_through_one_function():
    names = {name for name in imports(ROOT / "lrp/designing") if name.startswith("lrp.lab")}
    allowed = "runs_for", "OpenExperiment", "RunRequest", "Answer"
    assert names == {f"lrp.lab.run.on_request.{name}" for name in allowed}


def test_each_package_says_where_to_start_and_forwards_nothing():
    for folder in PACKAGES:
        module = ast.parse((folder / "__init__.py").read_bytes())
        first = " ".join(ast.get_docstring(module).split()).split("Start with `")[1].split("`")[0]
        assert (len(module.body) == 1 or folder.name == "blocks") and list(
            folder.glob(f"{first}*")
        ), folder


def test_only_methods_lie_at_the_top_of_papers():
    assert {path.stem for path in (ROOT / "lrp/papers").glob("[a-z]*.py")} <= set(ALGORITHMS)


@pytest.mark.parametrize(
    ("code", "absent"),
    [
        ("import lrp.cli.main", "numpy"),
        ("import lrp; lrp.solve; lrp.read; lrp.verify", "hydra mlflow"),
        ("import lrp.lab.run.worker", "mlflow pandas"),
    ],
)
def test_heavy_libraries_load_only_when_needed(code, absent):
    loaded = subprocess.check_output(
        [sys.executable, "-c", f"{code}; import sys; print(*sys.modules)"], text=True
    )
    assert not set(absent.split()) & set(loaded.split())


def test_the_docs_list_the_whole_public_api():
    text = (ROOT / "docs/api.md").read_text(encoding="utf-8")
    assert all(getattr(lrp, name) and f"`lrp.{name}" in text for name in lrp.__all__)
    text = (ROOT / "docs/blocks.md").read_text(encoding="utf-8")
    assert len(lrp.blocks.__all__) <= 25 and all(f"`{name}" in text for name in lrp.blocks.__all__)


def test_no_module_of_formats_is_in_a_circle_of_imports():
    paths = {
        ".".join(path.relative_to(ROOT).with_suffix("").parts): path
        for path in (ROOT / "lrp/formats").rglob("*.py")
    }
    modules = {name: set(imports(path)) for name, path in paths.items()}
    graph = {
        name: {other for other in paths for own in names if other in (own, own.rpartition(".")[0])}
        for name, names in modules.items()
    }
    assert len(list(TopologicalSorter(graph).static_order())) == len(paths)

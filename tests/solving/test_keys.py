"""A run's key changes with all that could change its result, and with nothing else."""

import shutil
import subprocess
import sys

from support import ROOT, plugin

from lrp.solving.registry import find


def test_a_plugin_keeps_its_key_when_it_is_documented(tmp_path):
    keys = [
        find(str(plugin(tmp_path, "mine", body))).code_digest()
        for body in ("x = 1", '"""Why."""\nx = 1  # how', "x = 2")
    ]
    assert keys[0] == keys[1] != keys[2]


def test_a_plugins_key_covers_the_files_that_it_names(tmp_path):
    body = 'lrp.solve(instance, "inner.yaml", params="set.yaml")'
    outer, keys = plugin(tmp_path, "outer", body), set()
    for inner, value in ("x = 1", 1), ("x = 2", 1), ("x = 2", 2):
        plugin(tmp_path, "inner", inner)
        (tmp_path / "set.yaml").write_text(f"inner: {{a: {value}}}")
        keys.add(find(str(outer)).code_digest())
    assert len(keys) == 3


def test_a_plugins_key_covers_the_bundled_methods_if_it_calls_them(tmp_path):
    for part in "lrp", "conf":
        shutil.copytree(ROOT / part, tmp_path / part)
    plugin(tmp_path, "calling", 'lrp.solve(instance, "gsa")')
    plugin(tmp_path, "alone", "")
    code = "from lrp.solving.registry import find\n"
    code += "for name in 'calling.yaml', 'alone.yaml', 'gsa': print(find(name).code_digest())"

    def keys_after(name, addition):
        with open(tmp_path / name, "a") as file:
            file.write(addition)
        return subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path).split()

    before = keys_after("alone.py", "")
    for name, addition, changed in [
        ("lrp/papers/gsa.py", "# a comment\n", [False, False, False]),
        ("lrp/papers/gsa.py", "MORE = 1\n", [True, False, True]),
        ("conf/params/thesis.yaml", "# a comment\n", [False, False, False]),
        ("conf/params/thesis.yaml", "more: {a: 1}\n", [True, False, False]),
    ]:
        after = keys_after(name, addition)
        assert [one != other for one, other in zip(before, after)] == changed, (name, addition)
        before = after

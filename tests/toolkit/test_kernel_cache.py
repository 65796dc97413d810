"""The cache of kernels when their code changes, and when its files are damaged or unwritable."""

import errno
import runpy
import shutil
import sys
import warnings
from pathlib import Path

import numba
import pytest

from lrp.model.errors import InputWarning
from lrp.toolkit.compiling import kernel_cache

pytestmark = pytest.mark.slow

KERNEL = """
from lrp.toolkit.compiling.jit import kernel
import callee

@kernel
def scaled(x):
    return callee.times(x)
"""
CALLEE = """
from lrp.toolkit.compiling.jit import inlined

@inlined
def times(x):
    return 2 * x
"""


class Project:
    """A kernel and its callee in two files, with a cache of their own."""

    def __init__(self, folder, monkeypatch):
        self.folder = folder
        self.cache = folder / "cache"
        (folder / "own.py").write_text(KERNEL)
        (folder / "callee.py").write_text(CALLEE)
        monkeypatch.setenv("LRP_CACHE_DIR", str(self.cache))
        monkeypatch.setattr(sys, "dont_write_bytecode", True)
        monkeypatch.syspath_prepend(folder)

    def edit(self, name, old, new):
        path = self.folder / name
        path.write_text(path.read_text().replace(old, new))

    def imported(self):
        """The kernel, as a new process would have it."""
        kernel_cache._folder_for.cache_clear()
        kernel_cache._warn_once.cache_clear()
        sys.modules.pop("callee", None)
        return runpy.run_path(str(self.folder / "own.py"))["scaled"]

    def run(self):
        """What the kernel makes of 21, and whether it was loaded or compiled."""
        scaled = self.imported()
        return scaled(21), "loaded" if scaled.stats.cache_hits else "compiled"

    def files(self):
        return [path for path in self.cache.rglob("*") if path.is_file()]


@pytest.fixture
def project(tmp_path, monkeypatch):
    yield Project(tmp_path, monkeypatch)
    sys.modules.pop("callee", None)


def test_comments_and_docstrings_leave_a_kernel_cached(project):
    assert project.run() == (42, "compiled")
    project.edit("own.py", "@kernel\ndef scaled(x):", '# Why.\n@kernel\ndef scaled(x):\n    "So."')
    project.edit("callee.py", "2 * x", "2*x  # twice")
    assert project.run() == (42, "loaded")


@pytest.mark.parametrize(
    ("name", "old", "new", "result"),
    [("own.py", "times(x)", "times(x) + 1", 43), ("callee.py", "2 * x", "3 * x", 63)],
)
def test_a_change_of_code_is_compiled_and_the_old_code_is_kept(project, name, old, new, result):
    project.run()
    project.edit(name, old, new)
    assert project.run() == (result, "compiled")
    project.edit(name, new, old)
    assert project.run() == (42, "loaded")


def test_code_that_was_edited_after_its_import_is_not_taken_for_the_new_code(project):
    before = project.imported()
    project.edit("callee.py", "2 * x", "3 * x")
    assert before(21) == 42
    assert project.run() == (63, "compiled")


@pytest.mark.parametrize(
    ("owner", "name"), [(numba, "__version__"), (sys.implementation, "cache_tag")]
)
def test_another_numba_or_python_has_files_of_its_own(project, monkeypatch, owner, name):
    project.run()
    with monkeypatch.context() as other:
        other.setattr(owner, name, "another")
        assert project.run() == (42, "compiled")
    assert project.run() == (42, "loaded")


def test_numbas_own_settings_do_not_move_the_cache(project, monkeypatch):
    monkeypatch.setattr(numba.config, "CACHE_LOCATOR_CLASSES", "InTreeCacheLocator")
    project.run()
    project.edit("callee.py", "2 * x", "3 * x")
    assert project.run() == (63, "compiled")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "damaged", [lambda _: b"", lambda whole: whole[:-100], lambda _: b"no pickle"]
)
def test_a_damaged_file_is_replaced_without_a_word(project, damaged):
    project.run()
    [file] = project.files()
    file.write_bytes(damaged(file.read_bytes()))
    assert project.run() == (42, "compiled")
    assert project.run() == (42, "loaded")


def test_a_cache_that_is_deleted_while_a_process_runs_is_made_again(project):
    scaled = project.imported()
    shutil.rmtree(project.cache)
    assert scaled(21) == 42
    assert project.run() == (42, "loaded")


def warnings_of_two_versions(scaled):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        assert (scaled(21), scaled(0.25)) == (42, 0.5)
    return [str(each.message) for each in caught if each.category is InputWarning]


def test_a_folder_that_cannot_be_made_gets_one_warning(project):
    project.cache.touch()
    [message] = warnings_of_two_versions(project.imported())
    assert str(project.cache) in message and "LRP_CACHE_DIR" in message


def test_a_full_disk_gets_one_warning_and_leaves_no_part_of_a_file(project, monkeypatch):
    def fill_the_disk(path, content):
        path.write_text("a beginning")
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", fill_the_disk)
    [message] = warnings_of_two_versions(project.imported())
    assert "(No space left on device)" in message
    assert not project.files()

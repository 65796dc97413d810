"""What tells one compiled version of a user's function from another."""

import functools
import sys
import types

import pytest

from lrp import InputError
from lrp.toolkit.compiling.users_code import frozen_digest, jitted

CODE = """
import math, numpy as np, settings
RATE, TABLE, UNUSED = 2, np.array([1.0, 2.0]), 0
def helper(x): return x + 1
def price(x): return sum([helper(x) * RATE for _ in range(3)]) + TABLE[0] + settings.TOLL + math.pi
"""


def digest(folder, monkeypatch, old="", new="", toll=5):
    settings = types.ModuleType("settings")
    settings.TOLL = toll
    monkeypatch.setitem(sys.modules, "settings", settings)
    names = {}
    exec(compile(CODE.replace(old, new), folder / "own.py", "exec"), names)
    return frozen_digest(names["price"], folder)


def test_it_follows_each_value_that_compiling_fixes_and_no_other(tmp_path, monkeypatch):
    of = functools.partial(digest, tmp_path, monkeypatch)
    changed = [of("= 2,", "= 3,"), of("2.0", "2.5"), of("x + 1", "x + 2"), of(toll=6)]
    assert len({of(), *changed}) == 5 and of("]), 0", "]), 1") == of()


def test_only_a_plain_function_is_compiled(tmp_path):
    with pytest.raises(InputError, match="plain function"):
        jitted(functools.partial(max, 1), tmp_path)

"""The kernel as plain Python, where the sum of two of NumPy's bools would be only their `or`."""

import os
import subprocess
import sys

import pytest

PROGRAM = """
from types import SimpleNamespace
import numpy as np
from lrp.lns.kernel.detours import _detour
from lrp.lns.resources.missing_roads import MissingRoads

state = SimpleNamespace(resources=SimpleNamespace(missing_roads=MissingRoads(1024.0, 1 / 1024)))
there, onward, direct = np.array([1024 + 3.0, 1024 + 4.0, 5.0])
print(_detour(state, there, onward, direct, discount=1024.0))
"""


@pytest.mark.slow
def test_a_detour_by_two_missing_roads_counts_both_without_compiling():
    environment = os.environ | {"NUMBA_DISABLE_JIT": "1"}
    printed = subprocess.check_output([sys.executable, "-c", PROGRAM], env=environment)
    assert float(printed) == 3 + 4 - 5

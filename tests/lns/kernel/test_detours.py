"""The kernel as plain Python, where the sum of two of NumPy's bools would be only their `or`."""

from types import SimpleNamespace

import numpy as np
import pytest
from interpreted import without_compiling

from lrp.lns.kernel.detours import _detour
from lrp.lns.resources.missing_roads import MissingRoads

MARKER = 1024.0  # is added to the length of a missing road


def detour(*lengths):
    resources = SimpleNamespace(missing_roads=MissingRoads(MARKER, 1 / MARKER))
    return _detour(SimpleNamespace(resources=resources), *np.array(lengths), discount=MARKER)


@pytest.mark.slow
def test_a_detour_by_two_missing_roads_counts_both_without_compiling():
    assert without_compiling(detour, [(MARKER + 3, MARKER + 4, 5)]) == [3 + 4 - 5]

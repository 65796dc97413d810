"""Compiles every other kernel of `lns`, so that two processes can share the work before the tests.

Run it as `python -m tools.warm_cache 0` and `python -m tools.warm_cache 1`.
"""

import sys
from unittest import mock

import lrp
from lrp.lns.kernel import state
from lrp.lns.resources.listing import PRESETS

if __name__ == "__main__":
    for preset in PRESETS[int(sys.argv[1]) :: 2]:
        with mock.patch.object(state, "preset_for", return_value=preset):
            lrp.solve(lrp.read("samples/clrp-12"), iterations=100)

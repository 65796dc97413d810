"""Compiles every other kernel of `lns`, so that two processes can share the work before the tests.

Run it as `python -m tools.warm_cache 0` and `python -m tools.warm_cache 1`.
"""

import sys
from unittest import mock

import lrp
from lrp.lns.kernel import state
from lrp.lns.resources.listing import PRESETS

if __name__ == "__main__":
    # Those for a variant's function are left to the few tests that use one.
    presets = [preset for preset in PRESETS if "function" not in preset]
    for preset in presets[int(sys.argv[1]) :: 2]:
        with mock.patch.object(state, "preset_for", return_value=preset):
            lrp.solve(lrp.read("samples/clrp-12"), iterations=100)

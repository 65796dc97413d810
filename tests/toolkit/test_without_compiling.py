import os

import pytest
from support import start


@pytest.mark.parametrize(("algorithm", "sample"), [("lns", "lrph"), ("gts", "hfvrp")])
def test_kernels_run_as_python_and_give_the_same_plan(cli, algorithm, sample):
    words = "solve", f"samples/{sample}-12", "--algorithm", algorithm, "--iterations", 60
    out, err = start(*words, env=os.environ | {"NUMBA_DISABLE_JIT": "1"}).communicate()
    compiled = cli(*words).out
    assert not err and out.partition("CPU time")[2] == compiled.partition("CPU time")[2] != ""

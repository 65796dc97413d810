"""Calls a function of a test module in a process whose kernels run as plain Python.

Python checks every index, which a compiled kernel does not. So a run that gives the same result in
both ways also shows that the kernel keeps within its arrays.
"""

import inspect
import os
import pickle
import runpy
import subprocess
import sys


def without_compiling(function, cases):
    """The result of `function(*case)` for each case. Cases and results must bear pickling."""
    command = [sys.executable, __file__, inspect.getfile(function), function.__name__]
    environment = os.environ | {"NUMBA_DISABLE_JIT": "1"}
    done = subprocess.run(command, input=pickle.dumps(cases), env=environment, capture_output=True)
    assert done.returncode == 0 and not done.stderr, done.stderr.decode()
    return pickle.loads(done.stdout)


if __name__ == "__main__":
    path, name = sys.argv[1:]
    function = runpy.run_path(path)[name]
    pickle.dump([function(*case) for case in pickle.load(sys.stdin.buffer)], sys.stdout.buffer)

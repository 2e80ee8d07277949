"""Kernels come back from the disk in a new process, by the quick way or by numba's own."""

import os
import subprocess
import sys

import pytest

PROGRAM = """
import sys
from crewplan import compiled

exec(sys.argv[1])

@compiled.kernel
def doubled(number):
    return 2 * number

print(doubled(21), doubled.stats.cache_hits.total(), "numba.np.linalg" in sys.modules)
"""
FAILS_ONCE = """
from numba.core.runtime import rtsys
def changed(context):
    del rtsys.initialize
    raise TypeError
rtsys.initialize = changed
"""


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("compiled")
    (folder / "program.py").write_text(PROGRAM)
    environment = os.environ | {"NUMBA_CACHE_DIR": str(folder), "NUMBA_DISABLE_JIT": "0"}

    def run(change):
        command = [sys.executable, folder / "program.py", change]
        return subprocess.run(command, env=environment, capture_output=True, text=True, check=True).stdout.split()

    assert run("") == ["42", "0", "True"]
    return run


def test_the_pinned_numba_loads_a_kernel_without_its_compiler(run):
    assert run("") == ["42", "1", "False"]


@pytest.mark.parametrize("change", ["compiled.QUICKLY_LOADING_NUMBA = ()", FAILS_ONCE], ids=["release", "private part"])
def test_another_numba_loads_it_in_its_own_way(run, change):
    assert run(change) == ["42", "1", "True"]

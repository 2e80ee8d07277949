"""The command in a process of its own."""

import signal
import subprocess
import sys
from contextlib import contextmanager

CREWPLAN = [sys.executable, "-m", "crewplan_cli"]


@contextmanager
def running(*arguments):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    # A test runner in the background would hand down an ignored SIGINT.
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    with subprocess.Popen([*CREWPLAN, *map(str, arguments)], **pipes) as process:
        signal.signal(signal.SIGINT, previous)
        try:
            yield process
        finally:
            process.terminate()

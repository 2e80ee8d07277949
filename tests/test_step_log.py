import logging
import subprocess
import sys

import structlog

from crewplan.step_log import StepLog


def test_the_fields_reach_the_processors_of_the_user():
    with structlog.testing.capture_logs() as events:
        StepLog("crewplan.test").debug("diving", lines=3)
    assert events == [{"event": "diving", "lines": 3, "log_level": "debug"}]


def test_a_user_of_plain_logging_gets_the_fields_in_the_message():
    program = f"""
import logging, sys
from crewplan.step_log import StepLog
StepLog("crewplan.test").debug("unheard")
assert "structlog" not in sys.modules
logging.basicConfig(level={logging.DEBUG})
StepLog("crewplan.test").debug("diving", lines=3)
"""
    logged = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True).stderr
    assert "diving" in logged
    assert "lines" in logged
    assert "unheard" not in logged

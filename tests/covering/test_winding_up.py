"""A search that is stopped, or has failed on one of its two threads, does no more work than it must."""

import math
import threading
import time

import pytest

from crewplan.covering import search
from crewplan.covering.master import Master
from crewplan.covering.relaxation import prove, relax
from crewplan.generation.pricing import Effort
from crewplan.planning import plan_week
from tests.covering.searching import charter_generator, charter_of, first_master

PATIENCE_SECONDS = 5


@pytest.mark.parametrize(("failing", "other"), [("prove", "dive"), ("dive", "prove")])
def test_a_failure_of_the_proof_or_the_dive_stops_the_other(monkeypatch, failing, other):
    honest, was_stopped = getattr(search, other), []

    def fail(*_):
        raise OSError("the pricer is gone")

    def until_stopped(generator, *arguments):
        given_up_at = time.monotonic() + PATIENCE_SECONDS
        while not generator.deadline.has_passed() and time.monotonic() < given_up_at:
            time.sleep(0.001)
        was_stopped.append(generator.deadline.has_passed())
        return honest(generator, *arguments)

    monkeypatch.setattr(search, failing, fail)
    monkeypatch.setattr(search, other, until_stopped)
    with pytest.raises(OSError, match="the pricer is gone"):
        plan_week(charter_of(3))
    assert was_stopped == [True]


@pytest.mark.parametrize("rules", [{}, {"max_weekly_duty_hours": 45}, {"max_weekly_block_hours": 35}])
def test_a_stopped_proof_solves_nothing(monkeypatch, rules):
    stop, solves = threading.Event(), []
    with charter_generator(3, rules, stop) as generator:
        master = first_master(generator)
        relax(generator, master, Effort.QUICK)
        stop.set()
        monkeypatch.setattr(Master, "solve", lambda *_, **__: solves.append(1))
        assert math.isfinite(prove(generator, master).members)
    assert len(solves) == 0

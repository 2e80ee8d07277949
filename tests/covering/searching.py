"""The parts of a search on a generated charter week of one type, with captains only."""

from contextlib import contextmanager

import numpy as np

from crewplan.covering.deadline import Deadline
from crewplan.covering.generator import Generator
from crewplan.covering.master import Master
from crewplan.covering.problem import Problem
from crewplan.covering.start import first_lines, workload
from crewplan.example import charter_week
from crewplan.generation.local import LocalPricer
from crewplan.generation.network import Network
from crewplan.model.settings import Settings
from crewplan.readers.week import make_week
from crewplan.rules import rules_for
from crewplan.staffing.demand import demands_by_rank


def charter_of(aircraft, rules=None):
    settings = {"rules": rules or {}, "types": {"A": {"crew": {"captain": 1}}}}
    return make_week(charter_week({"A": aircraft}, seed=1), Settings.model_validate(settings))


def captains_problem(week):
    network = Network(rules_for(week, "A"))
    return Problem(network, demands_by_rank(network.rules)["captain"])


@contextmanager
def charter_generator(aircraft, rules=None, stop=None):
    week = charter_of(aircraft, rules)
    with LocalPricer(week) as pricer:
        yield Generator(captains_problem(week), pricer, Deadline(3600, stop), np.random.default_rng(0))


def first_master(generator):
    problem = generator.problem
    lines, seen = first_lines(generator, problem.need)
    master = Master(problem, problem.need, workload(problem))
    master.add(lines, amount=1)
    master.add(seen)
    return master

"""The steps of a dive, each alone."""

import numpy as np
import pytest
from ortools.linear_solver import pywraplp

from crewplan.covering import diving
from crewplan.covering.columns import Columns
from crewplan.covering.relaxation import relax
from crewplan.covering.ties import Ties
from crewplan.generation.kernel.records import NONE
from crewplan.generation.pricing import Effort
from tests.covering.searching import captains_problem, charter_generator, first_master
from tests.weeks import NO_STANDBY, week_of

THREE_LEGS = ["F0,A,,Mon,CPH,,BLL,06:00,07:00", "F1,A,,Mon,BLL,,AAL,08:00,09:00", "F2,A,,Mon,AAL,,CPH,10:00,11:00"]


def tied(amounts, budget=np.inf, first_follower=NONE):
    """The followers of the three legs, given the amounts of some tuples of them."""
    problem = captains_problem(week_of(THREE_LEGS, NO_STANDBY))
    sizes, rows = np.array([len(each) for each in amounts], np.int32), np.concatenate(list(amounts), dtype=np.int32)
    columns = Columns.of(sizes, rows, np.zeros(len(sizes)), np.zeros(len(sizes), object))
    ties = Ties.none(problem.row_count)
    ties.followers[0] = first_follower
    ties = ties.tightened(problem, problem.need, columns, np.array([*amounts.values()]), budget)
    return ties.followers[:3].tolist()


def test_connections_of_most_of_a_member_are_tied_and_the_strongest_first():
    amounts = {(0, 1, 2): 0.7, (1, 2): 0.2, (0,): 0.3, (1,): 0.1, (2,): 0.1}
    assert tied(amounts) == [1, 2, NONE]
    assert tied(amounts, budget=0.05) == [NONE, 2, NONE]
    assert tied({(0, 1, 2): 0.4, (0,): 0.6, (1,): 0.6, (2,): 0.6}) == [NONE] * 3


def test_a_chain_that_no_used_column_holds_whole_is_not_tied():
    assert tied({(0, 1): 1, (1, 2): 1, (0, 1, 2): 0}) == [NONE] * 3
    assert tied({(0,): 1, (1, 2): 1, (0, 1, 2): 0}, first_follower=1) == [1, NONE, NONE]
    assert tied({(0, 1, 2): 1}, first_follower=1) == [1, 2, NONE]


def simplex_value(master):
    solver = pywraplp.Solver.CreateSolver("GLOP")
    rows = [solver.Constraint(seats, np.inf) for seats in master.need.seats.tolist()]
    for column in range(len(master.columns)):
        amount = solver.NumVar(0, np.inf, "")
        solver.Objective().SetCoefficient(amount, 1)
        for row in master.columns.rows_of(column).tolist():
            rows[row].SetCoefficient(amount, 1)
    assert solver.Solve() == solver.OPTIMAL
    return solver.Objective().Value()


def test_solving_out_reaches_the_value_that_one_solve_lags_behind():
    with charter_generator(6) as generator:
        master = first_master(generator)
    master.duals[:] = 0
    value, once = simplex_value(master), master.copy()
    once.solve()
    master.solve_out()
    assert once.value < value * 0.99
    assert master.value == pytest.approx(value, rel=0.004)


def test_a_late_dive_takes_fewer_steps_and_still_covers_the_need(monkeypatch):
    def steps_of_dive(late):
        monkeypatch.setattr(diving, "LATE_FOR_TIES", late)
        monkeypatch.setattr(diving, "LATE_FOR_LINES", late)
        steps.clear()
        lines = diving.dive(generator, master.copy(), target=0, time_share=1)
        assert (lines.cover(problem.row_count) == problem.need.seats).all()
        assert all(problem.network.rules.is_legal(problem.line(lines, column)) for column in range(len(lines)))
        return len(steps)

    steps, reprice = [], diving._reprice
    monkeypatch.setattr(diving, "_reprice", lambda *arguments: steps.append(reprice(*arguments)))
    monkeypatch.setattr(diving, "LONG_DIVE", 0)
    with charter_generator(6) as generator:
        problem, master = generator.problem, first_master(generator)
        relax(generator, master, Effort.QUICK)
        assert 0 < steps_of_dive(late=0) < steps_of_dive(late=1) * 0.6

"""Each search behind `solve_cover` on its own, held to CP-SAT's optimum of small random models."""

import random
import signal
import threading
from itertools import count

import numpy as np
import pytest
from ortools.sat.python import cp_model

from crewplan import NoLegalPlanError, solve_cover
from crewplan.covering import bare
from crewplan.covering.bare.cores import search_cores
from crewplan.covering.bare.diving import dive
from crewplan.covering.bare.model import CoverModel
from crewplan.covering.bare.neighbourhoods import _without_twins, search_neighbourhoods
from crewplan.covering.bare.race import Race
from crewplan.covering.bare.sifting import Sifter
from crewplan.covering.deadline import Deadline

SEEDS = range(4)
either_sense = pytest.mark.parametrize("exact", [True, False])


class Looks:
    """A deadline that passes once it has been looked at so often."""

    def __init__(self, looks):
        self._left = count(looks, -1)

    @property
    def seconds_left(self):
        return 60 * (next(self._left) > 0)


def random_model(seed, exact, rows=14, width=70):
    """Its demand, which has zeros and twos in it, is what some of its columns hold."""
    draw = random.Random(seed)
    columns = [draw.sample(range(rows), draw.randint(1, 4)) for _ in range(width)]
    demand = np.bincount([row for column in draw.sample(columns, rows // 2) for row in column], minlength=rows)
    return CoverModel(columns, np.array([draw.randint(3, 9) + len(column) for column in columns]), demand, exact)


def optimum_of(model):
    program, solver = cp_model.CpModel(), cp_model.CpSolver()
    taken = [program.new_bool_var("") for _ in model.columns]
    for row, demand in enumerate(model.demand.tolist()):
        held = sum(each for each, column in zip(taken, model.columns, strict=True) if row in column)
        program.add(held == demand if model.exact else held >= demand)
    program.minimize(cp_model.LinearExpr.weighted_sum(taken, model.costs.tolist()))
    solver.parameters.num_workers, solver.parameters.catch_sigint_signal = 1, False
    solver.parameters.linearization_level = 2
    assert solver.solve(program) == cp_model.OPTIMAL
    return round(solver.objective_value)


def assert_solves(model, chosen, cost):
    held = np.bincount([row for column in chosen for row in model.columns[column]], minlength=len(model.demand))
    assert (held == model.demand if model.exact else held >= model.demand).all()
    assert len(set(chosen)) == len(chosen)
    assert model.costs[chosen].sum() == cost


def solved(model, **options):
    return solve_cover(model.columns, model.demand.tolist(), costs=model.costs.tolist(), exact=model.exact, **options)


def cover_threads():
    return [thread for thread in threading.enumerate() if thread.name.startswith("cover")]


@either_sense
@pytest.mark.parametrize("seed", SEEDS)
def test_a_relaxation_that_is_cut_short_still_gives_a_bound(seed, exact):
    model = random_model(seed, exact)
    bounds = [Sifter(model).solve(Looks(looks)).bound for looks in (0, 2, 4, 6, 1000)]
    assert bounds == sorted(bounds)
    assert bounds[0] < bounds[-1] <= optimum_of(model)


@either_sense
@pytest.mark.parametrize("seed", SEEDS)
def test_a_dive_exceeds_no_exact_demand_and_meets_any_other(seed, exact):
    sifter = Sifter(model := random_model(seed, exact))
    chosen = dive(sifter, sifter.solve(Deadline(60)), Deadline(60))
    assert len(set(chosen)) == len(chosen) > 0
    assert (model.left_by(chosen) >= 0 if exact else model.left_by(chosen) <= 0).all()


@either_sense
@pytest.mark.parametrize("looks", [0, 1000], ids=["no duals", "best duals"])
@pytest.mark.parametrize("seed", SEEDS)
def test_growing_cores_prove_the_optimum(seed, looks, exact):
    race = Race(model := random_model(seed, exact), 0, Deadline(60))
    search_cores(race, Sifter(model).solve(Looks(looks)))
    assert race.bound == race.cost == optimum_of(model)
    assert_solves(model, race.best, race.cost)


@either_sense
@pytest.mark.parametrize("seed", SEEDS)
def test_neighbourhoods_lead_from_no_columns_to_the_optimum(seed, exact):
    optimum = optimum_of(model := random_model(seed, exact))
    race = Race(model, optimum, Looks(400))
    search_neighbourhoods(race, Sifter(model).solve(Deadline(60)), [])
    assert_solves(model, race.best, optimum)


def test_columns_that_differ_only_on_rows_already_held_count_as_one():
    model = CoverModel([[0, 1], [0, 2], [0], [0, 3]], np.array([1, 1, 2, 1]), np.ones(4, np.int64), exact=False)
    assert _without_twins(model, np.array([3, 1, 0, 2]), np.array([1, 0, 0, 1])).tolist() == [3, 1, 2]


@either_sense
@pytest.mark.parametrize("seed", SEEDS)
def test_both_threads_together_prove_the_optimum(seed, exact, monkeypatch):
    monkeypatch.setattr(bare, "HEAD_START_SECONDS", 0)
    cover = solved(model := random_model(seed, exact, rows=24, width=150))
    assert_solves(model, cover.chosen, cover.cost)
    assert cover.lower_bound == cover.cost == optimum_of(model)
    assert not cover_threads()


@either_sense
@pytest.mark.parametrize("time_limit", [1e-9, 0.02])
def test_a_tiny_time_limit_gives_a_true_answer_or_says_that_it_has_none(time_limit, exact):
    model = random_model(0, exact, rows=24, width=150)
    try:
        cover = solved(model, time_limit=time_limit)
    except NoLegalPlanError as error:
        assert "within the time limit" in str(error)
    else:
        assert_solves(model, cover.chosen, cover.cost)
        assert cover.lower_bound <= optimum_of(model) <= cover.cost
    assert not cover_threads()


@either_sense
def test_a_row_that_too_few_columns_hold_has_no_solution(exact, monkeypatch):
    monkeypatch.setattr(bare, "HEAD_START_SECONDS", 0)
    model = random_model(0, exact)
    model.demand[0] = len(model.holders[0]) + 1
    with pytest.raises(NoLegalPlanError, match="no choice of columns"):
        solved(model)
    assert not cover_threads()


@pytest.mark.parametrize("failing", ["search_cores", "search_neighbourhoods"])
def test_a_search_that_fails_ends_the_other(failing, monkeypatch):
    def idle(race, *_):
        assert race.ends_within(600)

    def fail(*_):
        raise MemoryError

    monkeypatch.setattr(bare, "HEAD_START_SECONDS", 0)
    monkeypatch.setattr(bare, "dive", lambda *_: [])
    for search in ("search_cores", "search_neighbourhoods"):
        monkeypatch.setattr(bare, search, fail if search == failing else idle)
    with pytest.raises(MemoryError):
        solved(random_model(0, exact=True), time_limit=1000)
    assert not cover_threads()


def test_ctrl_c_ends_both_searches(monkeypatch):
    both_running, ended = threading.Barrier(2), []

    def search(race, *_):
        if both_running.wait(30):
            assert not race.ends_within(0.1)  # a pool does not wait for a thread that it is still starting
            signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)
        ended.append(race.ends_within(30))

    monkeypatch.setattr(bare, "HEAD_START_SECONDS", 0)
    monkeypatch.setattr(bare, "dive", lambda *_: [])
    monkeypatch.setattr(bare, "search_cores", search)
    monkeypatch.setattr(bare, "search_neighbourhoods", search)
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job starts with it ignored
    try:
        with pytest.raises(KeyboardInterrupt):
            solved(random_model(0, exact=True), time_limit=1000)
    finally:
        signal.signal(signal.SIGINT, handler)
    assert ended == [True, True]
    assert not cover_threads()

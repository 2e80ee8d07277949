"""Solves a group's linear relaxation by column generation, and proves what it can from the duals."""

from typing import NamedTuple

from crewplan.compiled import Floats
from crewplan.covering.bound import free_bound, hours_duals, priced_bound, whole_members
from crewplan.covering.generator import Generator, Round
from crewplan.covering.master import Master
from crewplan.generation.pricing import Effort

MOST_PROOFS, MOST_LENIENT_PROOFS = 8, 25
PROOF_TIME_SHARE = 0.8


class Pass(NamedTuple):
    """Rounds of pricing, until the best new line saves less than a share of a member, or time runs out."""

    effort: Effort
    settled_gain: float
    time_share: float
    most_rounds: int = 300


BEFORE_DIVE = (Pass(Effort.QUICK, 0.15, 0.4), Pass(Effort.BROAD, 0.03, 0.4))
UNDER_A_CAP = Pass(Effort.THOROUGH, 0.0005, 0.4, most_rounds=15)
"""Few, since thorough pricing is dear there."""
TOWARDS_PROOF, BEFORE_PROOF = Pass(Effort.BROAD, 0.012, 0.6), Pass(Effort.THOROUGH, 0.0005, PROOF_TIME_SHARE)

TRUSTED_GAIN = 0.01
"""Below this, a round's outlook is close to what exact pricing will prove."""

VALUE_TOLERANCE = 0.02
"""In members: how far the master's value may lie above the true one."""
MOST_LAG = 0.02


class Proof(NamedTuple):
    members: float
    """No plan has fewer lines than this."""
    duals: Floats


def relax(generator: Generator, master: Master, first_effort: Effort) -> None:
    """Cheap pricing does most of the way, which is far enough to dive from."""
    for each in BEFORE_DIVE:
        if each.effort >= first_effort:
            _settle(generator, master, each)
    if not generator.problem.network.is_priced_exactly:
        master.solve()
        if master.value > free_bound(generator.problem, master.need):  # else better lines could change nothing
            _settle(generator, master, UNDER_A_CAP)
            master.solve()


def prove(generator: Generator, master: Master) -> Proof:
    """The rest of the way. Exact pricing comes last, and again only while it could raise the bound."""
    return (_exact_proof if generator.problem.network.is_priced_exactly else _lenient_proof)(generator, master)


def _exact_proof(generator: Generator, master: Master) -> Proof:
    best = Proof(0, master.duals.copy())
    _settle(generator, master, TOWARDS_PROOF)
    for _ in range(MOST_PROOFS):
        _settle(generator, master, BEFORE_PROOF)
        members, lines = priced_bound(generator, master)
        master.add(lines)
        if members > best.members:
            best = Proof(members, master.duals.copy())
        if generator.deadline.has_passed(PROOF_TIME_SHARE) or _is_all_there_is(best.members, master):
            break
    return best


def _lenient_proof(generator: Generator, master: Master) -> Proof:
    """Under a cap or a law, a ceiling comes from relaxed rules, and one line that only they allow can spoil a bound.

    So such lines join a copy of the master, until its duals leave them no profit either.
    """
    lenient, by_hours = master.copy(), hours_duals(generator.problem)
    best = Proof(float(by_hours @ master.need.seats), by_hours)
    for _ in range(MOST_LENIENT_PROOFS):
        is_hopeless = whole_members(best.members) >= lenient.value - VALUE_TOLERANCE
        if is_hopeless or generator.deadline.has_passed(PROOF_TIME_SHARE if best.members > 0 else 1):
            break
        lenient.sharpen_duals()
        members, lines = priced_bound(generator, lenient, Effort.RELAXED)
        if members > best.members:
            best = Proof(members, lenient.duals.copy())
        lenient.add(lines)
        lenient.solve(restarts=4)
    return best


def _settle(generator: Generator, master: Master, how: Pass) -> None:
    if generator.deadline.has_passed(how.time_share):
        return
    for latest in generator.rounds(master, how.effort, how.most_rounds):
        is_decided = latest.gain < TRUSTED_GAIN and _is_decided(latest, master)
        if latest.gain < how.settled_gain or is_decided or generator.deadline.has_passed(how.time_share):
            return


def _is_decided(latest: Round, master: Master) -> bool:
    """Whether more rounds could no longer change the value once it is rounded up."""
    members = latest.outlook - VALUE_TOLERANCE
    return whole_members(members) >= latest.value - VALUE_TOLERANCE and _is_all_there_is(members, master)


def _is_all_there_is(members: float, master: Master) -> bool:
    """Whether the relaxation allows no higher bound. Steady duals understate its value, so a copy is solved out.

    If they have fallen far behind, the master goes on from the copy's.
    """
    solved = master.copy()
    solved.solve_out()
    if solved.value > (1 + MOST_LAG) * master.value:
        master.take_solution(solved)
    return whole_members(members) >= solved.value - VALUE_TOLERANCE

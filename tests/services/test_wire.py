"""What crosses the wire arrives whole, and within the limits of NATS and gRPC."""

from dataclasses import fields, replace
from decimal import Decimal

import numpy as np
import pytest

from crewplan.generation import pricing
from crewplan.model.line import Activity, Line
from crewplan.model.plan import AnnualStaff, Cost, Group, Plan
from crewplan.model.programme import Flight, Programme
from crewplan.planning import plan_week
from crewplan_proto.internal.v1 import work_pb2
from crewplan_proto.v1 import model_pb2, programme_pb2, status_pb2
from crewplan_services.runtime.requests import page
from crewplan_services.solver.batching import batched
from crewplan_services.state.events import events_of
from crewplan_services.wire import pricing as wire_pricing
from crewplan_services.wire.plans import joined_plan, plan_from, plan_message, plan_parts
from crewplan_services.wire.times import Calendar
from crewplan_services.wire.weeks import flight_from, flight_message
from tests.services.weeks import CHARTER, TINY

NATS_LIMIT = 2**20


@pytest.mark.parametrize(
    ("model", "carried"),
    [
        (Flight, "number type stops start minutes tail stated_block row"),
        (Programme, "flights week_of source assumptions left_out"),  # left_out stays behind; assumptions sum it up
        (Activity, "kind origin destination start end flight"),
        (Line, "base duties id"),
        (Group, "type rank lines lower_bound weights stated_headcount annual cost"),
        (AnnualStaff, "lower_bound_by_base headcount_by_base cleared"),
        (Cost, "currency salaries allowances hotels"),
        (Plan, "week_of bases rules groups assumptions ending"),
        (pricing.Shard, "type base day_off airport_class"),
        (pricing.Prices, "rows positioning_cost threshold max_lines effort followers"),
        (pricing.Offer, "ceiling steps offsets"),
    ],
)
def test_the_model_has_no_field_that_the_wire_does_not_know(model, carried):
    """A new field with a default would be lost without a sound. Add it to proto/ and wire/, and then here."""
    assert {field.name for field in fields(model)} == set(carried.split())


def test_a_plan_survives_the_stream():
    plan = plan_week(CHARTER.week)
    assert plan_from(joined_plan(plan_parts(plan_message(plan))), Calendar(plan.week_of)) == plan


@pytest.mark.parametrize(
    ("annual", "cost"),
    [
        (None, None),
        (AnnualStaff({"CPH": 3}), Cost("", None, Decimal(0), Decimal("0.10"))),
        (AnnualStaff({"OSL": 3, "CPH": 0}, {"OSL": 4, "CPH": 0}, {"C": 2}), Cost("DKK", *[Decimal("1E+6")] * 3)),
    ],
)
def test_the_years_staff_and_cost_survive(annual, cost):
    plan = Plan(TINY.week.week_of, ("CPH",), "points", (Group("A", "captain", (), annual=annual, cost=cost),))
    assert plan_from(plan_message(plan), Calendar(plan.week_of)) == plan


@pytest.mark.parametrize("block", [None, 0, 600])
def test_a_flight_survives_with_or_without_its_block_time(block):
    flight, calendar = replace(TINY.week.flights[0], stated_block=block), Calendar(TINY.week.week_of)
    assert vars(flight_from(flight_message(flight, calendar), calendar)) == vars(flight)


def test_a_large_answer_survives_in_pieces_that_come_twice_and_mixed_with_another():
    steps = np.frombuffer(np.random.default_rng(0).bytes(100_000 * pricing.STEP.itemsize), pricing.STEP)
    offer = wire_pricing.offer_message(pricing.Offer(np.inf, steps, np.array([0, len(steps)], np.int32)))
    answer, other = (work_pb2.PricingAnswer(offers=[offer], seconds=[seconds]) for seconds in (1, 2))
    (*early, last), (*_, others_last) = wire_pricing.pieces(answer), wire_pricing.pieces(other)
    assert answer.ByteSize() > NATS_LIMIT > 1.5 * early[0].ByteSize()
    assembly = wire_pricing.Assembly()
    assert not any(assembly.add(piece) for piece in (*early, *early, others_last))
    assert assembly.add(last) == answer
    assert wire_pricing.offer_from(offer).steps.tobytes() == steps.tobytes()


def test_a_large_group_takes_several_events_that_each_fit_nats():
    group = model_pb2.Group(lines=list(CHARTER.local_plan.groups[0].lines) * 1000)
    *events, last = events_of(status_pb2.PlanStatus(id="plan"), model_pb2.Plan(groups=[group]))
    assert group.ByteSize() > NATS_LIMIT > 2 * max(event.ByteSize() for event in events)
    assert [line for event in events for line in event.roster.lines] == list(group.lines)
    assert last.ended.earlier_events == len({event.id for event in events})


def test_a_page_is_not_moved_by_what_is_added_or_deleted_before_it():
    def ids(names, token=""):
        request = programme_pb2.ListPlansRequest(page_size=2, page_token=token)
        found, token = page([status_pb2.PlanStatus(id=name) for name in names], request, lambda status: status.id)
        return "".join(status.id for status in found), token

    first, token = ids("bcde")
    assert (first, ids("aade", token)) == ("bc", ("de", ""))


@pytest.mark.parametrize(
    ("milliseconds", "hands", "tasks"),
    [
        ([], 2, []),
        ([0.1] * 7, 8, [[0, 1, 2, 3, 4, 5, 6]]),  # not worth a second message
        ([1, 2, 3, 4], 2, [[3, 0], [2, 1]]),  # 5 ms each
        ([1, 2, 3, 4], 0, [[3, 2, 1, 0]]),  # no generator has asked yet
        ([100, 300, 200], 2, [[1], [2], [0]]),  # each alone, dearest first
    ],
)
def test_shards_are_batched_by_their_cost(milliseconds, hands, tasks):
    assert batched([each / 1024 for each in milliseconds], hands) == tasks

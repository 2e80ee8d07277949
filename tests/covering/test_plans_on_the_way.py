"""What a caller holds if the search is cancelled, or its process is lost."""

from crewplan.planning import plan_week
from tests.covering.searching import charter_of


def test_the_last_plan_on_the_way_has_the_bound_that_was_proved_after_its_lines_were_found():
    plans = []
    [final] = plan_week(charter_of(6), on_plan=plans.append).groups
    [last] = plans[-1].groups
    assert (last.headcount, last.lower_bound, last.weights) == (final.headcount, final.lower_bound, final.weights)
    merits = [(plan.headcount, -plan.lower_bound) for plan in plans]
    assert merits == sorted(set(merits), reverse=True)

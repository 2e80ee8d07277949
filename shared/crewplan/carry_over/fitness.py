"""Whether a line that the kernel did not make is fit to be a column.

Where a row has more takers than seats, the search lets a column give it up, and does not ask the rules again. Under
points that is safe for any legal line. Under a law it is safe for the kernel's lines, which are stricter than the law;
but in others, a flight or a stand-by may be all that parts two duties which must not follow each other.
"""

from collections.abc import Iterator

from crewplan.generation.network import Network
from crewplan.model.line import Activity, Kind, Line
from crewplan.rules.law import LawRules


def is_fit(network: Network, line: Line) -> bool:
    """It is legal, and stays so without any one of its rows, and without those of any one duty."""
    rules = network.rules
    return rules.is_legal(line) and (not isinstance(rules, LawRules) or all(map(rules.is_legal, _eased(network, line))))


def _eased(network: Network, line: Line) -> Iterator[Line]:
    def may_give_up(activity: Activity) -> bool:
        flight = network.week.flight_of(activity) if activity.kind is Kind.FLIGHT else None
        return network.is_no_harder_to_ride(flight) if flight else activity.kind is Kind.STANDBY

    for duty in line.duties:
        rows = list(filter(may_give_up, duty.activities))
        yield from (line.giving_up([row]) for row in rows)
        if len(rows) > 1:
            yield line.giving_up(rows)

"""What the kernel reads and writes under every rule set. Times are minutes."""

from typing import Any, NamedTuple

from crewplan.compiled import Flag, Flags, Float64, Floats, Int16, Int32, Int64, Ints, Table

NONE = -1
NEVER = 1 << 30
"""A minute after every week, and the limit of what has no limit."""

# Kinds of step, and of leg. A lone transfer is a duty of its own; as a step it is a transfer like any other.
FLIGHT, DEADHEAD, TRANSFER, STANDBY, LONE_TRANSFER = range(5)

# Scratch slots: the label just off the agenda, the one being extended, one on a lone transfer, one on a day off,
# one of zeros, and one that takes what there is no room for.
DUE, IN_HAND, TRANSFERRING, OFF_DUTY, BLANK, SPILLED = SCRATCH_SLOTS = range(6)


class Limits(NamedTuple):
    """What holds under every rule set."""

    report_minutes: Int32
    release_minutes: Int32
    min_connection: Int32
    least_rest: Int32
    """No rest is shorter. It may be given as 0."""
    max_sectors: Int32
    max_duty_block: Int32
    max_nights_away: Int32
    days_off_adjoin: Flag
    transfer_hours_start: Int32
    transfer_hours_minutes: Int32
    is_plain: Flag
    """Nothing limits the sectors, the hours or the nights away that labels count."""


class Leg(NamedTuple):
    """Something with a fixed time: a flight, a stand-by shift, or a transfer that is timed for a flight."""

    report: Int32
    """When a duty that opens with it reports. Legs are in this order."""
    start: Int32
    minutes: Int32
    kind: Int32
    origin: Int32
    destination: Int32
    row: Int32
    """What taking it covers; for a transfer, what its flight covers."""
    ride: Int32
    """The flight or link that a member rides on; NONE for a stand-by."""
    points: Int64 = 0
    """Of operating it, under the points rules."""
    block: Int16 = 0
    sectors: Int16 = 0
    longest_sector: Int16 = 0
    longest_break: Int16 = 0
    """At a route's own stops, as the rules on split duty measure it."""
    standby_duty: Int16 = 0
    """What a shift adds to the week's duty time."""
    is_reinforced: Flag = False
    first_onward: Int32 = 0
    """Its stretch of `Timetable.onward`."""
    last_onward: Int32 = 0


class Link(NamedTuple):
    """A transfer that may leave at any minute."""

    id: Int32
    destination: Int32
    minutes: Int32


class Place(NamedTuple):
    longitude: Float64
    """NaN where it is unknown."""
    utc_offset: Int32
    first_link: Int32
    last_link: Int32


class Timetable(NamedTuple):
    """The network of one type and base, over three weeks in a row."""

    legs: Table[Leg]
    onward: Ints
    """Legs reached without waiting in a front: an opening transfer's flight, and an aircraft's quick turnarounds."""
    leg_of_flight: Ints
    """By week, and then by row."""
    places: Table[Place]
    links: Table[Link]


class Budget(NamedTuple):
    """How a search treats one weekly sum. By default it ignores it."""

    cap: Int32 = NEVER
    slack: Int32 = NEVER
    """A label may dominate one that has used this much less; 0 for an exact search."""
    toll: Float64 = 0
    """What a minute is taken to be worth, between labels within the slack."""
    cost: Float64 = 0
    """A Lagrange multiplier: each minute takes this from a label's value."""


class Task(NamedTuple):
    """One shard, and how to search it."""

    positioning_cost: Float64
    threshold: Float64
    block: Budget
    duty: Budget
    fdp: Budget
    level_slack: Int64
    """Under the points rules, a label counts as no more tired than another within this; 0 for an exact search."""
    sector_slack: Int32
    duty_block_slack: Int32
    report_slack: Int32
    """Among those who wait for a connection, a report counts as no earlier than another within this."""
    foresight: Int32
    """A label that positions counts as outdone by one that is rested there this much later; 0 for an exact search."""
    latest_boarding: Int32
    """Under a law, minutes from report after which no flight is waited for."""
    transfer_step: Int32
    """Minutes between the tries to transfer a member who may gain by waiting; 1 for an exact search."""
    most_labels: Int32
    """The search gives up if a front needs more."""
    is_coarse: Flag
    """Short of an exact search: ride no round trips, and under a law compare labels on the main things only."""
    rides_open_flights: Flag
    skips_rare_ways: Flag
    """Leave out lone transfers that seldom pay, and transfers to a closed flight."""
    skips_hub_transfers: Flag
    """Leave out transfers within a duty to or from a flight at base, of which there is one for every outstation."""
    waits_at_base: Flag
    """Between two flights, a transfer from base leaves just in time, and not as soon as it may."""
    base: Int32
    day_off_start: Int32
    first_leg: Int32


class Step:
    """One activity of a line."""

    kind: Int32
    index: Int32
    """The row of a flight or a stand-by, the programme's flight of a deadhead, or the link of a transfer."""
    start: Int32
    minutes: Int32
    opens_duty: Flag


class Label:
    """A partial line: what it has earned, and what its future depends on. Each rule set adds fields of its own."""

    value: Float64
    report: Int32
    """Of the present duty; NEVER at rest, and once it can no longer matter."""
    trail: Int32
    last_row: Int32
    block: Int16
    duty: Int16
    """Of the duties that are over."""
    fdp: Int16
    duty_block: Int16
    sectors: Int16
    half_nights: Int16
    """Two for each night away, and one for a rest away that has not yet met its first: it will count as a night."""
    has_second_day_off: Flag
    came_by_transfer: Flag


class Trail:
    """The steps of all labels, as a tree."""

    previous: Int32
    step: Step


class Front:
    """Labels at one point of the network, none of which dominates another."""

    size: Int32
    minute: Int32
    """The moment to which its labels' states refer."""
    is_settled: Flag
    """None of its labels can gain by a later transfer."""


class Appointment:
    """A label that joins a front at a later minute. The label is in the same slot of `Search.appointed`."""

    front: Int32
    next: Int32


class Finish:
    value: Float64
    trail: Int32
    block: Int16
    duty: Int16
    fdp: Int16


class Tally:
    trail_size: Int32
    agenda_size: Int32
    free_appointment: Int32
    out_of_room: Flag
    out_of_front_room: Flag
    gave_up: Flag


class Search(NamedTuple):
    """The state of one search. The kernel allocates nothing: it sets a flag in `tally` when it needs more room."""

    timetable: Timetable
    limits: Limits
    figures: Any
    """The rule set's own record. Its type chooses the hooks."""
    task: Task
    prices: Floats
    followers: Ints
    """For each row, the row that is tied behind it, or NONE."""
    may_begin: Flags
    """For each row, whether it is open and not tied behind another."""
    is_wanted: Flags
    """For each place, whether to position members there."""
    fronts: Table[Front]
    labels: Table[Label]
    """By front and slot."""
    outlook: Floats
    """See the module of that name."""
    scratch: Table[Label]
    agenda: Table[Appointment]
    appointed: Table[Label]
    first_appointment: Ints
    """The head of a list for each minute of the shard, then one for each leg."""
    trail: Table[Trail]
    finishes: Table[Finish]
    """For each row, the best whole line that takes it last."""
    tally: Tally

"""The weeks that the services are tested on."""

from dataclasses import dataclass
from functools import cached_property

from crewplan.example import charter_week
from crewplan.planning import plan_week
from crewplan.readers.source import Source
from crewplan.readers.week import read_week
from crewplan.reports.plain_form import plain_form
from crewplan_services.wire.plans import plan_message

HEADER = "flight,type,tail,day,from,via,to,dep,arr\n"
AIRLINE = 'week_of = 2026-07-01\nbases = ["CPH"]\n'
NO_STANDBY = AIRLINE + "[standby]\ncall_off_rate = 0\n"


@dataclass(frozen=True)
class Case:
    csv: str
    toml: str = AIRLINE

    @property
    def files(self):
        return Source("programme.csv", self.csv.encode()), Source("airline.toml", self.toml.encode())

    @cached_property
    def week(self):
        return read_week(*self.files)

    @cached_property
    def local_plan(self):
        return plan_message(plan_week(self.week))

    def saved_in(self, folder):
        """The programme's path, with the settings beside it."""
        folder.mkdir(parents=True, exist_ok=True)
        for file in self.files:
            (folder / file.name).write_bytes(file.data)
        return folder / "programme.csv"


CHARTER = Case(plain_form(charter_week(aircraft={"A": 3, "B": 2}, seed=1)))
# A week later, without its last flight.
NEXT_CHARTER = Case("".join(CHARTER.csv.splitlines(keepends=True)[:-1]), AIRLINE.replace("07-01", "07-08"))
OTHER_CHARTER = Case(plain_form(charter_week(aircraft={"A": 2, "B": 3}, seed=2)))

# NB1 is the worked example of docs/rules.md. NB3 alone is 16.5 h of duty, so it is reinforced.
TINY = Case(
    HEADER
    + "NB1,A,A01,Wed,CPH,LPA,CPH,06:00,17:00\n"
    + "NB2,A,A01,Thu,CPH,PMI,CPH,06:00,12:30\n"
    + "NB3,B,B01,Fri,CPH,BJL,CPH,05:00,20:00\n",
    NO_STANDBY,
)

UNDER_A_LAW = Case(plain_form(charter_week(aircraft={"A": 1}, seed=1)), AIRLINE + '[rules]\npreset = "faa117"\n')

# No reinforcement is allowed, so no line can hold NB3.
UNFLYABLE = Case(TINY.csv, NO_STANDBY + "[types.B]\nreinforcement = {}\n")

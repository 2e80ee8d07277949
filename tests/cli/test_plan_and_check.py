"""The command as a planner runs it."""

import contextlib
import json
import os
import pty
import signal
import subprocess

import pytest

from crewplan_cli.main import main
from tests.processes import CREWPLAN, running
from tests.weeks import EXAMPLE, write_week

ROWS = [f"F{n},A,,{day},CPH,PMI,CPH,06:00,12:00" for n in range(2) for day in ("Mon", "Tue", "Sun")]


@pytest.fixture
def programme(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return write_week(tmp_path, ROWS)


@pytest.fixture
def crewplan(capsys):
    def run(*arguments):
        status = main(list(map(str, arguments)))
        return status, *capsys.readouterr()

    return run


def stored_plan(programme):
    return json.loads((programme.parent / "plan/plan.json").read_text())


def check_edited(crewplan, programme, plan, *options):
    (programme.parent / "edited.json").write_text(json.dumps(plan))
    return crewplan("check", programme, "edited.json", *options)


def test_plan_prints_a_summary_and_writes_a_plan_that_check_accepts(crewplan, programme):
    status, out, err = crewplan("plan", programme)
    assert (status, err) == (0, "")
    # Two flights and a stand-by on each of three days; each member flies two of the six flights of 6 h.
    row = next(line.split() for line in out.splitlines() if "captain" in line)
    assert row[:4] == ["A", "captain", "3", "3"]
    assert "12.0-12.0" in row
    for words in ("optimal", "our own assumptions", "No authority has approved"):
        assert words in out
    assert crewplan("check", programme, "plan/plan.json")[0] == 0


def test_the_plan_file_has_its_documented_form(crewplan, programme):
    crewplan("plan", programme)
    plan = stored_plan(programme)
    assert [plan[key] for key in ("format_version", "week_of", "bases", "rules")] == [
        1,
        "2026-07-06",
        ["CPH"],
        "points",
    ]
    lines = plan["groups"][0]["lines"]
    assert [line["id"] for line in lines] == ["A-captain-01", "A-captain-02", "A-captain-03"]
    activities = [activity for line in lines for duty in line["duties"] for activity in duty["activities"]]
    times = {"start": "2026-07-06T06:00:00Z", "end": "2026-07-06T12:00:00Z"}
    assert {"kind": "flight", "flight": "F0", "from": "CPH", "to": "CPH", **times} in activities


def test_a_plan_may_start_from_the_files_that_it_replaces(crewplan, programme):
    crewplan("plan", programme)
    first = stored_plan(programme)
    for name in ("plan.json", "roster.xlsx", ""):
        status, out, _ = crewplan("plan", programme, "--from", f"plan/{name}", "--seed", 5)
        assert (status, "Unchanged from the earlier plan: 6 of 6 lines" in out) == (0, True)
        assert [group["lines"] for group in stored_plan(programme)["groups"]] == [g["lines"] for g in first["groups"]]


def test_the_rosters_can_be_read_back_whatever_the_earlier_ids_were(crewplan, programme):
    crewplan("plan", programme)
    plan = stored_plan(programme)
    lines = (line for group in plan["groups"] for line in group["lines"])
    for line, name in zip(lines, ("Ann", " Ann", " ", "B\0o", "=1", "\U0001f642"), strict=True):
        line["id"] = name
    (programme.parent / "edited.json").write_text(json.dumps(plan))
    assert crewplan("plan", programme, "--from", "edited.json")[0] == 0
    ids = [line["id"] for group in stored_plan(programme)["groups"] for line in group["lines"]]
    assert ids == ["Ann", "A-captain-01", "A-captain-02", "B o", "=1", "\U0001f642"]
    for name in ("plan", "plan/roster.csv", "plan/roster.xlsx"):
        assert crewplan("check", programme, name)[0] == 0


@pytest.mark.parametrize(
    ("text", "cause"),
    [(None, "cannot be read"), ("{,", "not JSON"), ("{}", "groups is missing"), (r'["\ud800"]', "half of a character")],
)
def test_a_broken_earlier_plan_is_bad_input(crewplan, programme, text, cause):
    if text:
        (programme.parent / "earlier.json").write_text(text)
    status, _, err = crewplan("plan", programme, "--from", "earlier.json")
    assert (status, "earlier.json" in err, cause in err) == (2, True, True)


def test_check_lists_breaches_as_json(crewplan, programme):
    crewplan("plan", programme)
    plan = stored_plan(programme)
    plan["groups"][0]["lines"][0]["base"] = "PMI"
    del plan["groups"][1]
    status, out, _ = check_edited(crewplan, programme, plan, "--json")
    breaches = json.loads(out)["breaches"]
    assert status == 1
    assert [(each["line"], each["rule"]) for each in breaches] == [(None, "groups"), ("A-captain-01", "base")]
    assert all(list(each) == ["line", "rule", "message"] for each in breaches)


def test_check_reads_times_modulo_the_week_and_takes_what_is_unsaid_from_the_plan(crewplan, programme):
    crewplan("plan", programme)
    (programme.parent / "airline.toml").unlink()
    text = json.dumps(stored_plan(programme)).replace('"A-captain-01"', "1")
    text = text.replace("2026-07-06T06:00:00Z", "2026-07-13T08:00:00+02:00")
    assert check_edited(crewplan, programme, json.loads(text))[0] == 0


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("{\n,", "row 2: this is not JSON"),
        ("[]", "the file cannot be []"),
        ('{"week_of": "2026-07-06"}', "groups is missing"),
        ('{"format_version": 2, "week_of": "2026-07-06", "groups": []}', "Upgrade crewplan"),
        ('{"week_of": "2026-07-06", "groups": [], "rules": "mine"}', "no rules named 'mine'"),
    ],
)
def test_a_broken_plan_file_is_bad_input(crewplan, programme, text, cause):
    (programme.parent / "broken.json").write_text(text)
    status, _, err = crewplan("check", programme, "broken.json")
    assert status == 2
    assert cause in err


@pytest.mark.parametrize(
    ("rows", "status", "messages"),
    [
        ([], 2, ["no flights"]),
        (
            [ROWS[0], ROWS[0], "F2,A,,Mon,CPH,,QQQ,06:00,09:00", "F3,A,,Mon,CPH,,PMI,26:00,09:00"],
            2,
            ["row 3", "row 4", "row 5"],
        ),
        (["LONG,A,,Tue,CPH,DXB,CPH,02:00,21:00"], 1, ["LONG", "max_reinforced_duty_hours"]),
    ],
)
def test_a_failed_run_says_why_and_leaves_the_earlier_result(crewplan, programme, rows, status, messages):
    crewplan("plan", programme)
    before = {path.name: path.read_bytes() for path in (programme.parent / "plan").iterdir()}
    found, out, err = crewplan("plan", write_week(programme.parent, rows))
    assert (found, out) == (status, "")
    assert all(message in err for message in ["programme.csv", *messages])
    assert {path.name: path.read_bytes() for path in (programme.parent / "plan").iterdir()} == before


def test_missing_files_and_unusable_folders_are_bad_input(crewplan, programme):
    for arguments in (["missing.csv"], [programme, "--airline", "missing.toml"], [programme, "--out", programme]):
        status, _, err = crewplan("plan", *arguments)
        assert status == 2
        assert str(arguments[-1]) in err


@pytest.mark.parametrize("limit", ["0", "-1", "nan", "soon"])
def test_the_time_limit_is_a_positive_number(crewplan, programme, limit):
    with pytest.raises(SystemExit) as refusal:
        crewplan("plan", programme, f"--time-limit={limit}")
    assert refusal.value.code == 2


def test_users_text_is_not_terminal_markup(crewplan, programme):
    write_week(programme.parent, ROWS, '[types.A]\ncrew = { "[bold]x\\u001b[2J" = 1 }\n')
    assert r"[bold]x\x1b[2J" in crewplan("plan", programme)[1]


def test_ctrl_c_writes_the_best_plan_so_far(crewplan, tmp_path):
    with running("plan", EXAMPLE, "--out", tmp_path, "--verbose") as process:
        next(line for line in process.stderr if "bounding" in line)
        process.send_signal(signal.SIGINT)
        out, err = process.communicate()
    assert process.returncode == 0, err
    assert "interrupted; this is the best legal plan so far" in out
    assert crewplan("check", EXAMPLE, tmp_path / "plan.json")[0] == 0


def test_a_terminal_shows_progress(programme):
    screen, terminal = pty.openpty()
    environment = os.environ | {"TERM": "xterm"}
    with subprocess.Popen([*CREWPLAN, "plan", programme], stdout=subprocess.DEVNULL, stderr=terminal, env=environment):
        os.close(terminal)
        shown = b""
        with contextlib.suppress(OSError):  # how a terminal says that its program has gone
            while chunk := os.read(screen, 4096):
                shown += chunk
    os.close(screen)
    assert b"A captain: 3 members, bound 3; done" in shown

"""What `make bench` prints, keeps and concludes."""

from dataclasses import replace
from xml.etree import ElementTree

import pytest

import crewplan
from benchmarks.__main__ import main
from benchmarks.comparison import verdict
from benchmarks.results import Result, recorded

OURS = Result("week", "points", 100, "crewplan", 3.0, 3.0, 200, headcount=10, bound=10, seconds_to_headcount=2.0)


@pytest.mark.parametrize(
    ("headcount", "seconds", "expected"),
    [
        (10, 8.0, ("4.0", "")),
        (10, 1.0, ("0.5", "**wins: sooner**")),
        (9, 8.0, ("", "**wins: fewer crew**")),
        (11, 8.0, ("", "ended with more crew")),
        (11, 45.0, ("> 15.0", "out of time")),
        (None, 30.0, ("> 15.0", "out of time")),
        (None, 0.1, ("", "ended with no plan")),
    ],
)
def test_a_ratio_is_given_only_for_the_same_headcount_or_as_a_lower_bound(headcount, seconds, expected):
    theirs = replace(OURS, method="cp-sat", headcount=headcount, seconds=seconds, seconds_to_headcount=seconds)
    assert verdict(OURS, theirs, allowed=30) == expected


def test_a_baseline_that_had_less_than_ten_times_as_long_is_said_to_be_capped():
    theirs = replace(OURS, method="cp-sat", headcount=11, seconds=12.0)
    assert verdict(OURS, theirs, allowed=12) == ("> 6.0", "out of time, capped at 4.0 times as long")


def test_a_script_is_given_the_named_weeks_and_its_rows_are_kept(tmp_path):
    assert main(["replanning", "--weeks", "legs-4", "--out", str(tmp_path)]) == 0
    assert "| legs-4 | 4 |" in (tmp_path / "tables.md").read_text()


def test_a_run_prints_tables_and_keeps_plans_results_and_a_picture(tmp_path, capsys):
    assert main(["command", "enumeration", "--weeks", "legs-2", "--out", str(tmp_path)]) == 0

    results = recorded(tmp_path)
    assert [result.method for result in results] == ["command", "crewplan", "enumeration"]
    assert len({result.headcount for result in results}) == 1
    for result in results:
        plan = tmp_path / "legs-2" / f"{result.method}-points" / "plan.json"
        assert crewplan.check(tmp_path / "legs-2/programme.csv", plan) == []
    printed = capsys.readouterr().out
    assert printed.count("| legs-2 | 2 |") == 2
    assert (tmp_path / "tables.md").read_text() == printed
    assert "enumeration" in "".join(ElementTree.parse(tmp_path / "time-by-size.svg").getroot().itertext())


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["simplex"], "there is no part simplex"),
        (["--weeks", "legs-0"], "there is no week legs-0"),
        (["--data", "no/such/folder"], "is not a folder"),
        (["or-library"], "needs --data"),
        (["--cap", "0"], "above 0"),
    ],
)
def test_a_mistake_is_refused_before_anything_runs(words, message, capsys):
    with pytest.raises(SystemExit):
        main(words)
    assert message in capsys.readouterr().err

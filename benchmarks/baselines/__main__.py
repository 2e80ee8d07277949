"""Plans one week by one method, writes OUT/plan.json if it finds a plan, and prints what it measured as JSON.

    python -m benchmarks.baselines METHOD FOLDER OUT [--seconds 60] [--rules PRESET] [--rival PLAN]

For every method the clock starts once the week is read and the code is loaded. A baseline's audit is not on it.
"""

import argparse
import json
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from benchmarks.baselines.contest import Outcome, Solve, plan_by, plan_by_crewplan
from benchmarks.results import Method
from benchmarks.weeks import week_in
from crewplan.audit import audit
from crewplan.generation.local import LocalPricer, compile_kernel
from crewplan.model.plan import PLAN_FILE
from crewplan.model.week import Week
from crewplan.planning import compile_kernels
from crewplan.reports.folder import write_files
from crewplan.reports.plan_json import plan_json
from crewplan_cli.main import tune_process


@contextmanager
def loaded(baseline: Method, week: Week) -> Iterator[Solve]:
    """Imports only what the baseline needs, so that its peak memory is its own."""
    if baseline is Method.CP_SAT:
        from benchmarks.baselines import cp_sat

        yield cp_sat.solve
    else:
        from benchmarks.baselines import column_generation, enumeration

        compile_kernel(week.settings.rules.preset)
        with LocalPricer(week) as pricer:
            yield partial(enumeration.solve if baseline is Method.ENUMERATION else column_generation.solve, pricer)


def compete(method: Method, week: Week, seconds: float, rival: Path | None) -> Outcome:
    if method is Method.CREWPLAN:
        compile_kernels(week.settings.rules.preset)
        return plan_by_crewplan(week, seconds)
    # CP-SAT is asked whether it can do better, and the others how soon they do as well.
    goal = "lower_bound" if method is Method.CP_SAT else "headcount"
    groups = json.loads(rival.read_text())["groups"] if rival else []
    with loaded(method, week) as solve:
        return plan_by(solve, week, seconds, {(group["type"], group["rank"]): group[goal] for group in groups})


def figures(week: Week, outcome: Outcome) -> dict[str, object]:
    """Fields of a `Result`. A plan that fails the audit has no headcount."""
    plan, spent = outcome.plan, {"seconds": outcome.seconds, "remark": outcome.remark}
    if plan is None:
        return spent
    if breaches := audit(week, plan):
        return spent | {"remark": f"{breaches[0].rule}: {breaches[0].message}", "has_failed": True}
    bound = plan.lower_bound or None
    return spent | {"headcount": plan.headcount, "bound": bound, "seconds_to_headcount": outcome.seconds_to_headcount}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("method", choices=[method.value for method in Method if method is not Method.COMMAND])
    parser.add_argument("folder", type=Path)
    parser.add_argument("out", type=Path)
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--rules", metavar="PRESET")
    parser.add_argument("--rival", type=Path, metavar="PLAN", help="crewplan's plan.json, to know when to stop")
    arguments = parser.parse_args()

    tune_process()
    week = week_in(arguments.folder, arguments.rules)
    outcome = compete(Method(arguments.method), week, arguments.seconds, arguments.rival)
    if outcome.plan:
        write_files(arguments.out, {PLAN_FILE: plan_json(outcome.plan).encode()})
    print(json.dumps(figures(week, outcome)))


if __name__ == "__main__":
    main()

"""`crewplan check`: each breach in a plan."""

import argparse
import json

from crewplan_cli.arguments import Commands, add_rules, add_week
from crewplan_cli.status import ExitStatus


def register(commands: Commands) -> None:
    parser = commands.add_parser("check", help="list each breach in a plan, hand-made ones too")
    add_week(parser)
    parser.add_argument("plan", metavar="PLAN", help="plan.json, its folder, or a roster as xlsx or CSV")
    add_rules(parser)
    parser.add_argument("--json", action="store_true", help="print the breaches as JSON")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> ExitStatus:
    from crewplan.audit import audit
    from crewplan.readers.review import plan_source, read_for_review
    from crewplan.readers.source import Source
    from crewplan.readers.week import settings_source
    from crewplan.reports.wording import printable

    airline = settings_source(arguments.programme, arguments.airline)
    week, plan = read_for_review(Source.at(arguments.programme), plan_source(arguments.plan), airline, arguments.rules)
    breaches = audit(week, plan)
    if arguments.json:
        listed = [{"line": breach.line, "rule": breach.rule, "message": breach.message} for breach in breaches]
        print(json.dumps({"breaches": listed}, indent=1))
    else:
        for breach in breaches:
            print(printable(f"{breach.line or 'plan'}: {breach.rule}: {breach.message}"))
        print(f"Checked {plan.headcount} lines under the {week.settings.rules.preset} rules, week of {week.week_of}.")
        print(f"Breaches: {len(breaches)}." if breaches else "No breaches: the plan is legal and complete.")
    return ExitStatus.NOT_LEGAL if breaches else ExitStatus.DONE

"""Draws time against size from the results that `python -m benchmarks` has recorded under the points rules.

    python -m benchmarks.plot OUT PICTURE

The picture's suffix gives its format.
"""

import argparse
import io
from collections.abc import Sequence
from pathlib import Path

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import NullFormatter

from benchmarks.results import Method, Result, recorded
from benchmarks.weeks import GENERATED
from crewplan.reports.folder import write_files

BLUE, SKY, ORANGE, GREEN, PINK, GREY = "#0072b2", "#56b4e9", "#d55e00", "#009e73", "#cc79a7", "#444444"
"""Of Okabe and Ito's palette, which colour-blind readers can tell apart."""
FAMILIES = {"legs": ("generated, single legs", BLUE), "fleet": ("generated, charter", SKY)}
STYLES = {
    Method.CREWPLAN: ("crewplan", BLUE, "o"),
    Method.COLUMN_GENERATION: ("column generation", ORANGE, "s"),
    Method.CP_SAT: ("direct CP-SAT", GREEN, "D"),
    Method.ENUMERATION: ("enumeration", PINK, "^"),
}


def draw(out: Path, picture: Path) -> None:
    results = [result for result in recorded(out) if result.rules == "points" and not result.has_failed]
    results.sort(key=lambda result: result.flights)
    panels = [
        (title, fill, shown)
        for title, fill, is_command in (
            ("The whole command", _commands, True),
            ("The search, until it has crewplan's headcount", _searches, False),
        )
        if (shown := [result for result in results if (result.method == Method.COMMAND) == is_command])
    ]
    if not panels:
        return
    figure = Figure(figsize=(5.5 * len(panels), 4.2), layout="constrained")
    for number, (title, fill, shown) in enumerate(panels, start=1):
        axes = figure.add_subplot(1, len(panels), number)
        fill(axes, shown)
        _frame(axes, title)

    content = io.BytesIO()
    with matplotlib.rc_context({"svg.hashsalt": "crewplan", "svg.fonttype": "none"}):  # equal figures, equal file
        figure.savefig(content, format=picture.suffix[1:], metadata={"Date": None})
    write_files(picture.parent, {picture.name: content.getvalue()})


def _commands(axes: Axes, results: Sequence[Result]) -> None:
    for family, (label, colour) in FAMILIES.items():
        if points := [(each.flights, each.seconds) for each in results if _family(each) == family]:
            axes.plot(*zip(*points, strict=True), "o-", color=colour, label=label)
    if given := [each for each in results if not _family(each)]:
        points = [(each.flights, each.seconds) for each in given]
        axes.plot(*zip(*points, strict=True), "x", color=GREY, label="from the data folder")


def _family(result: Result) -> str | None:
    return match[1] if (match := GENERATED.fullmatch(result.week)) else None


def _searches(axes: Axes, results: Sequence[Result]) -> None:
    ours = {each.week: each for each in results if each.method == Method.CREWPLAN}
    for method, (label, colour, marker) in STYLES.items():
        runs = [each for each in results if each.method == method and each.week in ours]
        reached = [(each.flights, each.seconds_to_headcount) for each in runs if each.matches(ours[each.week])]
        missed = [(each.flights, each.seconds) for each in runs if not each.matches(ours[each.week])]
        if runs:
            axes.plot([], [], marker, color=colour, label=label)
        for points, face in ((reached, colour), (missed, "none")):
            axes.plot(*zip(*points, strict=True), marker=marker, linestyle="", color=colour, markerfacecolor=face)
    axes.plot([], [], "o", color=GREY, markerfacecolor="none", label="hollow: stopped without it")


def _frame(axes: Axes, title: str) -> None:
    axes.set(title=title, xscale="log", yscale="log", xlabel="flights in the week", ylabel="seconds")
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter("{x:,g}")
        axis.set_minor_formatter(NullFormatter())
    axes.margins(0.12)
    axes.grid(color="#e4e4e4")
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(fontsize=8, frameon=False)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("out", type=Path)
    parser.add_argument("picture", type=Path)
    arguments = parser.parse_args()
    if arguments.picture.suffix not in (".svg", ".png"):
        parser.error("the picture must be an .svg or a .png")
    if not any(result.rules == "points" for result in recorded(arguments.out)):
        parser.error(f"{arguments.out} holds no results under the points rules")
    draw(arguments.out, arguments.picture)


if __name__ == "__main__":
    main()

import json
from argparse import ArgumentParser
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from analysis.report.notation import percent
from analysis.statistics.power import (
    PowerDesign,
    SampleSize,
    power_at,
    power_designs,
    sample_size,
)
from analysis.statistics.results import ALPHA
from experiments.design.loading import read_design
from experiments.design.schema import StudyFile
from experiments.errors import InputError
from experiments.management import base

_BAR = 40
_ROWS = 12


class Command(base.Command):
    help = "Say how many participants a two-sided t test needs, and draw the power curve."
    needs_database = False

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "file",
            nargs="?",
            type=Path,
            help="a study file, which gives the groups, sequences and primary comparisons",
        )
        effect = parser.add_mutually_exclusive_group(required=True)
        effect.add_argument(
            "--dz",
            "--d-z",
            type=float,
            help="within subjects: the mean difference over the SD of the differences",
        )
        effect.add_argument(
            "--d", type=float, help="between subjects: the mean difference over the SD in a group"
        )
        parser.add_argument("--power", type=float, default=0.8, help="default: 0.8")
        parser.add_argument("--alpha", type=float, default=ALPHA, help=f"default: {ALPHA}")
        for name, meaning in (
            ("groups", "between subjects, how many (default: 2)"),
            ("sequences", "round up to a multiple of this (default: 1)"),
            ("comparisons", "how many tests Holm's correction spans (default: 1)"),
        ):
            parser.add_argument(f"--{name}", type=int, metavar="N", help=meaning)
        parser.add_argument("--json", action="store_true", help="print the result as JSON")

    def handle(self, *args: Any, **options: Any) -> None:
        between = options["d"] is not None
        study = read_design(options["file"]).study if options["file"] else None
        design = PowerDesign(groups=2 if between else 1)
        if study:
            design = _design_of(study, options["file"], between=between)
        given = {name: options[name] for name, _ in design if options[name] is not None}
        design = design.model_copy(update=given)
        if between != (design.groups > 1):
            raise InputError("--d needs 2 or more groups, and --dz has none. Correct --groups.")
        effect = options["d" if between else "dz"]
        size = sample_size(effect, design, alpha=options["alpha"], power=options["power"])
        if options["json"]:
            self.stdout.write(json.dumps(size.model_dump(mode="json")))
        else:
            self.stdout.write("\n".join([*_summary(size, study), "", *_curve(size)]))


def _design_of(study: StudyFile, path: Path, *, between: bool) -> PowerDesign:
    """Of several factors that fit the kind of effect, the one that needs the most people."""
    designs = power_designs(study).values()
    if fitting := [design for design in designs if (design.groups > 1) == between]:
        return max(fitting, key=lambda design: design.groups)
    if not designs:
        raise InputError(f"{path}: there is no factor to compare. Add one, or leave the file out.")
    kind, option = ("within", "--dz") if between else ("between", "--d")
    raise InputError(f"{path}: this study compares {kind} subjects. Give the effect as {option}.")


def _summary(size: SampleSize, study: StudyFile | None) -> Iterator[str]:
    design = size.design
    test = "paired" if design.groups == 1 else "two-sample"
    yield (
        f"A two-sided {test} t test of {size.effect_name} = {size.effect:g}, "
        f"at alpha = {size.alpha:g} and {size.target * 100:g}% power."
    )
    if design.comparisons > 1:
        yield (
            f"Holm's correction spans {design.comparisons} comparisons, so this plans for its "
            f"strictest threshold, {size.alpha / design.comparisons:.3g}."
        )
    each = f", {size.n_each} in each of {design.groups} groups" if design.groups > 1 else ""
    yield f"As computed: {size.n} participants{each} (power {percent(size.power)})."
    if design.sequences > 1:
        yield (
            f"In whole sets of {design.sequences} sequences: {size.n_balanced} participants "
            f"(power {percent(size.power_balanced)})."
        )
    if study:
        reached = power_at(study.participants, size.effect, design, size.alpha)
        yield f"The study file plans {study.participants} (power {percent(reached)})."


def _curve(size: SampleSize) -> Iterator[str]:
    marks = {size.n_balanced: "  whole sequences", size.n: "  as computed"}
    step = max(1, len(size.curve) // _ROWS)
    yield f"Participants  {'Power':>10}"
    for index, (n, power) in enumerate(size.curve):
        if index % step == 0 or n in marks:
            bar = "#" * round(power * _BAR)
            yield f"{n:>12}  {percent(power):>10}  {bar:<{_BAR}}{marks.get(n, '')}".rstrip()

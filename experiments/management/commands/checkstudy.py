import json
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from experiments.design.loading import Design, read_design
from experiments.management import base


class Command(base.Command):
    help = "Validate a study file and show its sequences. It reads no corpus and changes nothing."
    needs_database = False

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, help="the study file, YAML or JSON")
        parser.add_argument("--json", action="store_true", help="print the sequences as JSON")

    def handle(self, *args: Any, **options: Any) -> None:
        design = read_design(options["file"])
        for warning in design.warnings:
            self.note(f"Warning: {warning}")
        if options["json"]:
            self.stdout.write(json.dumps({"sequences": design.sequences}, ensure_ascii=False))
        else:
            self.stdout.write(_summary(design))


def _summary(design: Design) -> str:
    study, count = design.study, len(design.sequences)
    lines = [f"{study.slug} is valid. Participants: {study.participants}. Sequences: {count}."]
    if study.factors:
        cells = [[", ".join(levels.values()) for levels in row] for row in design.sequences]
        width = max(len(cell) for row in cells for cell in row)
        lines += ["", f"Levels of {', '.join(study.factors)}, in the order taken:"]
        lines += [
            f"{number:>4}  {'  ->  '.join(cell.ljust(width) for cell in row)}".rstrip()
            for number, row in enumerate(cells, 1)
        ]
    return "\n".join(lines)

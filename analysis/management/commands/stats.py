import json
from argparse import ArgumentParser
from dataclasses import fields
from pathlib import Path
from typing import TYPE_CHECKING, Any

from experiments.errors import InputError
from experiments.management import base

if TYPE_CHECKING:
    from analysis.findings import TableFindings


class Command(base.Command):
    help = (
        "Analyse any tidy table: one row a trial, with a column each for the participant, the "
        "condition and the measure."
    )
    needs_database = False

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, help="a table: CSV, TSV, xlsx or JSON Lines")
        for name, meaning in (
            ("participant", "who did the trial"),
            ("condition", "the levels to compare"),
            ("measure", "the numbers to compare"),
        ):
            parser.add_argument(f"--{name}", required=True, metavar="COLUMN", help=meaning)
        parser.add_argument(
            "--levels",
            nargs=2,
            metavar=("A", "B"),
            help="compare only these, as A minus B (default: all, in sorted order)",
        )
        parser.add_argument(
            "--order", metavar="COLUMN", help="when each condition came; adds a mixed model"
        )
        parser.add_argument(
            "--material", metavar="COLUMN", help="the material of each trial; adds a mixed model"
        )
        parser.add_argument(
            "--between", action="store_true", help="the conditions are separate groups of people"
        )
        parser.add_argument(
            "--log", action="store_true", help="analyse each trial's logarithm, and give ratios"
        )
        parser.add_argument("--json", action="store_true", help="print the results as JSON")
        parser.add_argument(
            "--report", type=Path, metavar="FILE", help="also write the report, as one HTML file"
        )
        reading = parser.add_argument_group("reading the file (by default, recognised)")
        reading.add_argument("--delimiter", help="what parts the columns, like ';' or tab")
        reading.add_argument("--decimal", choices=[".", ","], metavar="MARK", help="'.' or ','")
        reading.add_argument("--sheet", metavar="NAME", help="the sheet of a workbook")
        reading.add_argument("--encoding", metavar="NAME", help="like utf-8 or cp1252")
        reading.add_argument(
            "--header-row",
            type=int,
            metavar="N",
            help="the row of column names; with 0 there is none, and columns are named 1, 2, ...",
        )

    def handle(self, *args: Any, **options: Any) -> None:
        from analysis.statistics.printing import as_json
        from analysis.statistics.tidy import TableRequest, analyse_table

        asked = {field.name: options[field.name] for field in fields(TableRequest)}
        asked["levels"] = tuple(asked["levels"]) if asked["levels"] else None
        if asked["delimiter"] in ("tab", r"\t"):
            asked["delimiter"] = "\t"
        found = analyse_table(options["file"], TableRequest(**asked))
        for note in found.notes:
            self.note(note)
        for warning in found.warnings:
            self.note(f"Warning: {warning}")
        if options["report"]:
            self._write_report(found, options["report"], options["file"])
        if options["json"]:
            self.stdout.write(json.dumps(as_json(found), allow_nan=False))
        else:
            from analysis.report.text import table_lines

            self.stdout.write("\n".join(table_lines(found)))

    def _write_report(self, found: "TableFindings", path: Path, table: Path) -> None:
        from analysis.report.file import table_report, write_report

        if path.exists() and path.samefile(table):
            raise InputError(f"{path}: the report needs a file of its own, named like report.html.")
        write_report(path, table_report(found))
        self.note(f"Wrote {path}.")

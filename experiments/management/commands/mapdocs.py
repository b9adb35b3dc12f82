from argparse import ArgumentParser
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from experiments.errors import InputError
from experiments.management import base

if TYPE_CHECKING:
    from experiments.scaling.nonmetric import Scaling


class Command(base.Command):
    help = (
        "Map documents by non-metric multidimensional scaling. Prints CSV with the columns id, x "
        "and y, in the order of the file; id counts from 1."
    )
    needs_database = False

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, help="a table: CSV, TSV, xlsx or JSON Lines")
        source = parser.add_mutually_exclusive_group(required=True)
        source.add_argument("--text", metavar="COLUMN", help="the column that holds the documents")
        source.add_argument(
            "--dissimilarities", action="store_true", help="the file is a square matrix, no header"
        )
        parser.add_argument(
            "--similarity",
            choices=["keywords", "embeddings"],
            help="how texts are compared; embeddings need the optional extra (default: keywords)",
        )
        parser.add_argument(
            "--ties",
            choices=["primary", "secondary"],
            help="secondary gives tied pairs one fitted distance "
            "(default: secondary for text, primary for a matrix)",
        )
        shape = parser.add_mutually_exclusive_group()
        shape.add_argument("--dimensions", type=int, choices=[1, 2, 3], help="default: 2")
        shape.add_argument(
            "--categories",
            type=int,
            metavar="K",
            help="scale to one dimension, cut it at its widest gaps, and print id, x and category",
        )
        parser.add_argument(
            "--method",
            choices=["lbfgs", "cg"],
            default="lbfgs",
            help="L-BFGS (the default) or conjugate gradient",
        )
        parser.add_argument("--seed", type=int, default=0, metavar="N", help="default: 0")

    def handle(self, *args: Any, **options: Any) -> None:
        path, column, categories = options["file"], options["text"], options["categories"]
        if categories is not None and categories < 1:
            raise InputError(f"--categories is 1 or more, not {categories}.")
        settings = {
            "dimensions": 1 if categories else options["dimensions"] or 2,
            "ties": options["ties"] or ("primary" if column is None else "secondary"),
            "method": options["method"],
            "seed": options["seed"],
        }
        if options["similarity"]:
            if column is None:
                raise InputError("--similarity compares texts, and a matrix has none. Remove it.")
            settings["similarity"] = options["similarity"]
        if column is None:
            scaling = self._scale_matrix(path, settings)
        else:
            scaling = self._scale_texts(path, column, settings)
        with _naming(path):
            self.stdout.write(_csv(scaling, categories))
        self._report(scaling, settings["ties"])

    def _scale_matrix(self, path: Path, settings: dict[str, Any]) -> "Scaling":
        from experiments.scaling.nonmetric import scale
        from experiments.scaling.reading import read_matrix

        matrix = read_matrix(path)
        with _naming(path), self.progress("Scaling"):
            return scale(matrix, **settings)

    def _scale_texts(self, path: Path, column: str, settings: dict[str, Any]) -> "Scaling":
        from experiments.corpus.tables import read_table
        from experiments.scaling.texts import scale_texts

        table = read_table(path, [column])
        for note in table.notes:
            self.note(note)
        if skipped := table.rows[-1].number - table.rows[0].number + 1 - len(table.rows):
            self.note(f"Warning: {path}: rows that hold nothing get no id; there are {skipped:,}.")
        with _naming(path), self.progress("Scaling"):
            scaling = scale_texts(table.texts(column), **settings)
        for index in scaling.wordless:
            self.note(
                f"Warning: {table.place(table.rows[index].number, column)}: document {index + 1} "
                "has no usable word. It is put at the edge of the map."
            )
        return scaling

    def _report(self, scaling: "Scaling", ties: str) -> None:
        self.note(
            f"{len(scaling.positions):,} documents, {ties} ties: stress-1 {scaling.stress:.4f} "
            f"({scaling.start_stress:.4f} at the classical start)."
        )
        if scaling.collapsed:
            fix = "Use --ties secondary." if ties == "primary" else "Look for outliers."
            self.note(
                f"Warning: the map has collapsed. Its median distance is {scaling.spread:.2f} of "
                f"the greatest, so most dots pile up, however low the stress. {fix}"
            )
        elif scaling.evened:
            self.note(
                "The best fit piled most dots up, so the map was evened out at some cost in stress."
            )


@contextmanager
def _naming(path: Path) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{path}: {error}") from error


def _csv(scaling: "Scaling", categories: int | None) -> str:
    columns: dict[str, Sequence[object]] = {"id": range(1, len(scaling.positions) + 1)}
    columns.update(zip("xyz", scaling.positions.T.tolist(), strict=False))
    if categories:
        from experiments.scaling.cutting import categorise

        columns["category"] = [found or "" for found in categorise(scaling, categories)]
    rows = [tuple(columns), *zip(*columns.values(), strict=True)]
    return "\n".join(",".join(map(str, row)) for row in rows)

"""The tables of scores and of how they are made, and what the codebook says of items."""

from collections.abc import Iterator, Sequence

from analysis.export.participants import version_numbers
from analysis.export.table import IN_ANALYSIS, PARTICIPANT, VERSION, Column, Row, Table
from analysis.export.trials import factor_columns, score_columns
from analysis.measures.scoring import pairs_of
from analysis.sample import Sample
from experiments.design.items import Item, Range
from experiments.design.schema import StudyFile

_TASK = Column("task", "string", "The task's name, or that of a questionnaire that is asked once")
_TRIAL = Column("trial", "integer", "The trial that the questionnaire followed, if any")


def scores_table(designs: Sequence[StudyFile]) -> Table[Sample]:
    scores = [
        c for design in designs for task in design.scores() for c in score_columns(design, task)
    ]
    every = (PARTICIPANT, _TASK, _TRIAL, *factor_columns(designs), *scores, VERSION, IN_ANALYSIS)
    columns = {column.name: column for column in every}

    def rows(sample: Sample) -> Iterator[Row]:
        numbers, finishers = version_numbers(sample), set(sample.finishers)
        for who, task, trial, levels, values in sample.scored:
            cells = {**levels, **values, "participant": who.label, "task": task, "trial": trial}
            cells |= {"version": numbers[who.version_id], "in_analysis": who in finishers}
            yield [cells.get(name) for name in columns]

    about = (
        "One row of questionnaire scores per trial, or per person for a questionnaire that is "
        "asked once. A score is empty if an item of it was left out."
    )
    return Table("scores", about, list(columns.values()), rows)


def _scoring(sample: Sample) -> Iterator[Row]:
    for version in sample.versions:
        for task, scores in version.design.scores().items():
            for name, (form, score) in scores.items():
                shared = version.number, task, name, score.method
                factors: list[str | None] = [None] * len(score.items)
                if score.pairs:
                    where, question, pairs = pairs_of(version.design, form, score)
                    factors = [option for option in pairs.options for _ in range(2)]
                    yield *shared, "pairs", where, question, None, None, None, None
                for item, factor in zip(score.items, factors, strict=True):
                    ends = form.asked[item].bounds
                    flipped = score.is_reversed(item)
                    yield *shared, "rating", form.name, item, ends.min, ends.max, flipped, factor


SCORING = Table(
    "scoring",
    "One row per item of each score.",
    (
        VERSION,
        _TASK,
        Column("score", "string", "Its column in scores.csv"),
        Column("method", "string", "sus, raw_tlx, csi, sum or mean"),
        Column("role", "string", "rating, or pairs for the comparisons that weight a csi"),
        Column("form", "string", "The item's questionnaire"),
        Column("question", "string", "The item, as in responses.csv"),
        Column("min", "number", "The lowest answer"),
        Column("max", "number", "The highest answer"),
        Column("reversed", "boolean", "Whether an answer x counts as min + max - x"),
        Column("factor", "string", "For csi, the option of the pairs that weights the rating"),
    ),
    _scoring,
)


def answers_to(item: Item) -> str:
    """What an item's stored answers mean."""
    options = "; ".join(n if n == text else f"{n} ({text})" for n, text in item.options.items())
    if item.scale:
        points, labels = item.scale.points, item.scale.labels
        named = zip(points if len(labels) > 2 else (points[0], points[-1]), labels, strict=False)
        told = f"{points[0]} to {points[-1]}" + "".join(f"; {p} is {it}" for p, it in named if it)
    elif item.type == "pairs":
        order = ", ".join(f"{a} or {b}" for a, b in item.pairs)
        told = f"The one chosen of each pair: {order}. The options are {options}"
    elif item.options:
        how = "In order, from the top" if item.type == "ranking" else "One of"
        told = f"{'Any of' if item.multiple else how}: {options}"
    else:
        told = "Text" if item.type == "text" else f"A number ({item.unit or 'no unit'})"
    if isinstance(item.correct, Range):
        ends = item.correct.model_dump(exclude_none=True)
        told += f". Right: {', '.join(f'{end} {value:g}' for end, value in ends.items())}"
    elif item.correct:
        told += f". Right: {'; '.join(item.correct)}"
    return told + ". Optional" * (not item.required)

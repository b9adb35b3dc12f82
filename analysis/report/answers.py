"""A summary of the answers to each questionnaire."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from statistics import fmean, stdev

from analysis.measures.scoring import item_values
from analysis.report.markup import italic
from analysis.report.notation import number
from analysis.report.tables import Table
from analysis.sample import Sample
from experiments.design.forms import QuestionnaireStep
from experiments.design.items import Item

Cells = Mapping[str, float | str]


def answer_tables(sample: Sample) -> Iterator[Table]:
    """One for each questionnaire, of the people in the analysis. Nothing in them is tested."""
    design = sample.design
    forms = [
        form
        for form, task in design.forms()
        if isinstance(form, QuestionnaireStep) and not (task and task.practice)
    ]
    if not forms:
        return
    given = _answers(sample)
    for form in forms:
        rows = [
            [name, condition, _summary(item, answers), str(len(answers))]
            for name, item in form.asked.items()
            for condition, answers in sorted(given[form.name, name].items())
        ]
        header = ["Item", "Condition", "Answers", italic("n")]
        if not any(row[1] for row in rows):
            header, rows = [header[0], *header[2:]], [[row[0], *row[2:]] for row in rows]
        title = f"Answers to the questionnaire “{form.name}”"
        note = f"As given, with none reversed. {italic('n')} counts answers."
        if rows:
            yield Table(f"{form.name}-answers", title, header, rows, len(header) - 1, note)


def _answers(sample: Sample) -> dict[tuple[str, str], dict[str, list[Cells]]]:
    """By questionnaire and item, and then by condition."""
    factors = [name for name, factor in sample.design.factors.items() if factor.assign != "paired"]
    conditions: dict[int | None, str] = {
        trial.pk: ", ".join(trial.levels[name] for name in factors if name in trial.levels)
        for trial in sample.analysed_trials
    }
    items = {
        (version.pk, form.name, name): item
        for version in sample.versions
        for form, _ in version.design.forms()
        for name, item in form.asked.items()
    }
    found: dict[tuple[str, str], dict[str, list[Cells]]] = defaultdict(lambda: defaultdict(list))
    finishers = set(sample.finishers)
    for person, response in sample.responses():
        key = response.form, response.question
        item, shown = items.get((person.version_id, *key)), items.get((sample.version.pk, *key))
        if person in finishers and response.answer and item and shown and item.shape == shown.shape:
            condition = conditions.get(response.trial_id, "")
            found[key][condition].append(item_values(item, response.answer))
    return found


def _summary(item: Item, answers: Sequence[Cells]) -> str:
    def numbers(option: str) -> list[float]:
        return [float(answer[option]) for answer in answers]

    if item.numeric:
        values = numbers("")
        spread = f", {italic('SD')} = {number(stdev(values))}" if len(values) > 1 else ""
        ends = f"from {min(values):g} to {max(values):g}"
        return f"{italic('M')} = {number(fmean(values))}{spread}, {ends}"
    if item.type == "text":
        return "Text, in responses.csv"
    if item.multiple:
        return "; ".join(f"{option}: {sum(numbers(option)):g}" for option in item.options)
    if item.several:
        means = "; ".join(f"{option} {number(fmean(numbers(option)))}" for option in item.options)
        return f"Mean {'rank' if item.type == 'ranking' else 'times chosen'}: {means}"
    counts = Counter(answer[""] for answer in answers)
    return "; ".join(f"{option}: {counts[option]}" for option in item.options)

"""Run inside a site: plays each apparatus's bundled example, and roughens one trial's log."""

import json
from datetime import timedelta
from io import StringIO
from pathlib import Path

from django.core.management import call_command
from django.utils import timezone

from analysis.computing import measure
from analysis.models import Measurement
from experiments.design.apparatuses import apparatus_names
from experiments.design.loading import read_design
from experiments.eventlog.messages import Entry
from experiments.eventlog.reading import state_of
from experiments.eventlog.storing import Batch, store
from experiments.models import Trial
from experiments.versions import apparatus_of, seed_of
from tests.support.requirements import CHECKOUT

MOST_PEOPLE = 4


def play(url, file):
    """Write, for each apparatus, a trial's address, its final state, and its products."""
    found = {}
    for example in sorted((CHECKOUT / "experiments" / "examples").glob("*/*.yaml")):
        design = read_design(example)
        if wanted := _apparatuses(design) - found.keys():
            call_command("loadstudy", example, stdout=StringIO())
            found |= {name: _roughened(_trial(name, design.study.slug, url)) for name in wanted}
    Path(file).write_text(json.dumps(found))


def _apparatuses(design):
    tasks = design.study.tasks().values()
    return {name for task in tasks for name in apparatus_names(task, design.study.factors)}


def _trial(apparatus, slug, url):
    """A design between participants may need several before one meets this apparatus."""
    trials = Trial.objects.filter(
        participant__study__slug=slug, apparatus=apparatus, practice=False
    )
    for _ in range(MOST_PEOPLE):
        if not trials.exists():
            call_command("simulate", slug, participants=1, url=url, stdout=StringIO())
    return trials.latest("pk")


def _stored_product(trial):
    trial.refresh_from_db()
    measure(trial)
    return json.loads(Measurement.objects.get(trial=trial).product)


def _roughened(trial):
    """Store the same work again, as after a second tab and an outage that outlasted the trial."""
    played, rows = _stored_product(trial), Trial.objects.filter(pk=trial.pk)
    work = list(trial.events.order_by("seq").values_list("t", "type", "data", "patch"))
    third, wreck = len(work) // 3, json.dumps(dict.fromkeys(state_of(trial.pk)))
    trial.events.all().delete()
    trial.streams.update(seq=0)
    old, new = trial.streams.get(), trial.streams.create(number=2, opened_at=timezone.now())

    def send(stream, events):
        stream.refresh_from_db()
        entries = [Entry(seq, *event, False) for seq, event in enumerate(events, stream.seq + 1)]
        store([Batch(stream.pk, timedelta(hours=1), entries)])

    rows.update(closed_at=None)
    send(old, work[:third])
    rows.update(stream=2)
    send(new, work[third : 2 * third])
    send(old, [(work[2 * third][0], "wreck", "{}", wreck)])
    rows.update(closed_at=trial.closed_at)
    send(new, [*work[2 * third :], (trial.phases[-1]["ends"] + 1, "wreck", "{}", wreck)])

    stored, state = _stored_product(trial), state_of(trial.pk)
    of_state = apparatus_of(trial).product(state, trial.phase_seconds, seed_of(trial))
    return {
        "path": f"studies/{trial.participant.study.slug}/trials/{trial.pk}",
        "flags": list(trial.flags),
        "state": state,
        "products": [played, stored, of_state.model_dump(mode="json")],
    }

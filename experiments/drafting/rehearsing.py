"""Playing simulated participants through a draft. Each rehearsal replaces the one before."""

import asyncio
import secrets
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor, wait

from django.db import transaction

from experiments.drafting import errands
from experiments.drafting.building import build_order, copy_of
from experiments.drafting.checking import DraftFolder, refuse_faults
from experiments.drafting.drafts import ConflictError
from experiments.drafting.errands import Order
from experiments.errors import InputError
from experiments.jobs.queue import Progress
from experiments.models import Cohort, Draft, Errand, Version
from experiments.participation.enrolment import enrol, simulation_pass
from experiments.preparations import part_of
from experiments.simulation.effects import Effect, read_effect
from experiments.simulation.server import own_server

MOST_PARTICIPANTS = 200
_AT_ONCE = 4
# Building is the first of this many parts of the progress.
_PARTS = 5


def latest_rehearsal(draft: Draft) -> Errand | None:
    rehearsals = draft.errands.filter(kind=Errand.Kind.REHEARSAL)
    return rehearsals.select_related("job").defer("order").order_by("pk").last()


def ask_for_rehearsal(draft: Draft, participants: int, effects: Sequence[str]) -> Errand:
    design, faults = DraftFolder.of(draft).check()
    if design is None:
        raise refuse_faults(faults)
    if not 1 <= participants <= MOST_PARTICIPANTS:
        raise InputError(f"A rehearsal takes from 1 to {MOST_PARTICIPANTS} participants.")
    try:
        read = [read_effect(text, design.study) for text in effects]
    except InputError as error:
        raise InputError(str(error).replace("--effect", "Effect", 1)) from None
    order = {"build": build_order(draft), "participants": participants, "effects": read}
    with transaction.atomic():
        Draft.objects.select_for_update(no_key=True).get(pk=draft.pk)
        if (last := latest_rehearsal(draft)) and errands.status_of(last).under_way:
            raise ConflictError("A rehearsal is under way. Wait for it to end.", draft)
        return errands.ask(draft, Errand.Kind.REHEARSAL, order | {"once": secrets.token_hex()})


def rehearse(errand: Errand, order: Order, progress: Progress) -> None:
    from experiments.simulation.client import Simulation

    draft, count = errand.draft, order["participants"]
    built = errands.carry_out(
        draft, Errand.Kind.BUILD, order["build"], part_of(progress, 0, _PARTS)
    ).version
    assert built is not None
    version = _replace_rehearsed(errand, built)
    tokens = [enrol(draft.study, Cohort.SIMULATED, version=version).token for _ in range(count)]
    slug, effects = draft.study.slug, [Effect(*effect) for effect in order["effects"]]
    finished = [0]
    # The players get a thread, because the database cannot be used inside their event loop.
    with own_server() as url, ThreadPoolExecutor(1) as pool:
        players = Simulation(
            url, slug, version.design.seed, simulation_pass(slug), effects, enrolled=tokens
        )
        playing = pool.submit(
            asyncio.run, players.run(count, _AT_ONCE, lambda done, _: finished.append(done))
        )
        while wait([playing], 0.5).not_done:
            progress((1 + (_PARTS - 1) * finished[-1] / count) / _PARTS)
        playing.result()
    errand.findings = {"participants": count}


@transaction.atomic
def _replace_rehearsed(errand: Errand, built: Version) -> Version:
    draft = Draft.objects.select_for_update(no_key=True).get(pk=errand.draft_id)
    if earlier := draft.rehearsed:
        earlier.participants.all().delete()
        earlier.delete()
    draft.errands.filter(kind=Errand.Kind.REHEARSAL, pk__lt=errand.pk).delete()
    version = copy_of(built)
    version.save()
    Draft.objects.filter(pk=draft.pk).update(rehearsed=version)
    return version

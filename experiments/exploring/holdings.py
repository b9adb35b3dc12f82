"""The corpora that someone may explore: those of their studies, in any role.

What `importcorpus` named belongs to no study, so it is for superusers until a study uses it.
"""

import json
from collections.abc import Iterator
from typing import Any, NamedTuple

from django.http import Http404

from experiments.access import studies_of
from experiments.access.roles import Caller
from experiments.apparatus.base import Record
from experiments.corpus.kinds import KINDS
from experiments.exploring.apparatuses import Exploration, explorer, explorers_of
from experiments.models import Corpus, CorpusName, Errand, Version


class Use(NamedTuple):
    """Where a corpus goes by `name`. `words` are what a task there calls its resources."""

    corpus: str
    name: str
    place: str
    words: Any = None


def corpora_of(user: Caller) -> list[Record]:
    """Those that some apparatus can explore, the latest import first."""
    uses: dict[str, list[Use]] = {}
    for use in _uses(user):
        uses.setdefault(use.corpus, []).append(use)
    corpora = Corpus.objects.filter(pk__in=uses).defer("skipped").order_by("-imported_at")
    return [
        {
            "hash": corpus.hash,
            "name": uses[corpus.hash][0].name,
            "kind": corpus.kind,
            "kind_title": KINDS[corpus.kind].title,
            "documents": corpus.documents,
            "used_in": list(dict.fromkeys(use.place for use in uses[corpus.hash])),
            "apparatuses": apparatuses,
        }
        for corpus in corpora
        if (apparatuses := explorers_of(corpus.kind))
    ]


def admit(user: Caller, exploration: Exploration) -> list[Use]:
    """Someone else's corpus does not exist, even for one who knows its hash."""
    uses = [use for use in _uses(user) if use.corpus == exploration.corpus]
    if not uses:
        raise Http404("There is no such corpus in a study of yours.")
    kind = Corpus.objects.values_list("kind", flat=True).get(pk=exploration.corpus)
    if exploration.apparatus not in (names := explorers_of(kind)):
        raise Http404(f"This corpus can be explored with: {', '.join(names) or 'no apparatus'}.")
    return uses


def config_for(exploration: Exploration, uses: list[Use]) -> Record:
    config = explorer(exploration).config(0) | {"exploring": True}
    words = next((use.words for use in uses if use.words), None)
    return config | {"words": words} if words and "words" in config else config


def _uses(user: Caller) -> Iterator[Use]:
    studies = studies_of(user)
    published = Version.objects.filter(study__in=studies, number__gt=0).order_by("-pk")
    for slug, corpora, settings in published.values_list("study__slug", "corpora", "settings"):
        # Another package's task may have `words` of another meaning, and no corpus.
        worded = (it for it in settings.values() if isinstance(it.get("words"), dict))
        words = {it.get("corpus"): it["words"] for it in worded}
        yield from (Use(digest, name, slug, words.get(name)) for name, digest in corpora.items())
    imports = Errand.objects.filter(draft__study__in=studies, corpus__isnull=False).order_by("-pk")
    for slug, digest, order in imports.values_list("draft__study__slug", "corpus", "order"):
        path = str(json.loads(order).get("path", "upload"))
        yield Use(digest, path.rpartition("/")[2], f"{slug} (draft)")
    if user.is_superuser:
        for name, digest in CorpusName.objects.values_list("name", "corpus"):
            yield Use(digest, name, "importcorpus")

"""Builds a collection's index. It is done once, at import, and stored as the corpus."""

from array import array
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from itertools import count
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from experiments.corpus.faceted.arrays import Arrays, Ints, Lists, Names, Strings, pack
from experiments.corpus.faceted.index import Index
from experiments.corpus.faceted.linking import link
from experiments.corpus.faceted.records import SourceRecord
from experiments.corpus.faceted.words import stems, words
from experiments.corpus.terms import language_of

# It ends each text, name and keyword, so that no phrase runs from one into the next.
_GAP = ""


class _Run(NamedTuple):
    """The words of many texts in a row, by number, and where each text starts."""

    words: Ints
    starts: Ints

    def lists(self) -> Lists:
        return Lists(self.starts.astype(np.int64), self.words)


def build_index(
    records: Sequence[SourceRecord], progress: Callable[[int, int], None] = lambda done, total: None
) -> Index:
    """The records must have distinct keys: a DOI, else an id, else their number."""
    arrays: dict[str, NDArray[Any]] = {}
    spoken = {
        "person": _facet("person", [record.people for record in records], arrays),
        "concept": _facet("concept", [record.concepts for record in records], arrays),
        "venue": _facet("venue", [[r.venue] if r.venue else [] for r in records], arrays),
    }
    links = link(records)
    references = Lists.of(links.targets)
    citations = references.inverted(len(records))
    within = citations.lengths()
    cited = [within[row] if r.cited is None else r.cited for row, r in enumerate(records)]
    keys = (r.doi or r.id or f"#{number}" for number, r in enumerate(records, 1))
    arrays |= {
        "year": np.array([record.year or 0 for record in records], np.int16),
        "cited": np.array(cited, np.int32),
        **references.named("references"),
        **citations.named("citations"),
        **Names.store("keys", keys),
        **Strings.store("titles", (record.title for record in records)),
        **Strings.store("abstracts", (record.abstract for record in records)),
        **Strings.store("urls", (record.url for record in records)),
    }
    sample = records[:: max(1, len(records) // 300)]
    language = language_of(f"{record.title} {record.abstract[:300]}" for record in sample)
    arrays |= _text(records, spoken, arrays, language, progress)
    facts = {"language": language, "resolved": links.resolved, "outside": links.outside}
    return Index(pack(arrays, facts))


def _facet(kind: str, lists: list[Sequence[str]], arrays: dict[str, NDArray[Any]]) -> list[str]:
    """Spellings that differ only in case are one name, spelt the commonest way."""
    names: dict[str, str] = {}
    for name, _ in Counter(name for names in lists for name in names).most_common():
        names.setdefault(name.casefold(), name)
    ids = {folded: id for id, folded in enumerate(names)}
    of = Lists.of([list(dict.fromkeys(ids[name.casefold()] for name in one)) for one in lists])
    arrays |= Names.store(f"{kind}.names", names.values())
    arrays |= {**of.named(f"{kind}.of"), **of.inverted(len(ids)).named(f"{kind}.resources")}
    return list(names.values())


def _text(
    records: Sequence[SourceRecord],
    names: dict[str, list[str]],
    facets: Arrays,
    language: str,
    progress: Callable[[int, int], None],
) -> Arrays:
    numbers: defaultdict[str, int] = defaultdict(count().__next__)

    def run(texts: Iterable[str], told: bool = False) -> _Run:
        found, starts, gap = array("i"), array("i", [0]), numbers[_GAP]
        for done, text in enumerate(texts):
            found.extend(map(numbers.__getitem__, words(text)))
            found.append(gap)
            starts.append(len(found))
            if told and done % 2000 == 0:
                progress(done, len(records))
        return _Run(np.frombuffer(found, np.int32), np.frombuffer(starts, np.int32))

    labels = {kind: run(texts) for kind, texts in names.items()}
    labels["title"] = run(record.title for record in records)
    abstracts = run((record.abstract for record in records), told=True)
    vocabulary = sorted(numbers)
    size = len(vocabulary)
    ranks = np.argsort([numbers[word] for word in vocabulary]).astype(np.int32)
    labels = {kind: one._replace(words=ranks[one.words]) for kind, one in labels.items()}
    fields = {
        "title": labels["title"],
        "abstract": abstracts._replace(words=ranks[abstracts.words]),
        **{kind: _spread(labels[kind], Lists.read(facets, f"{kind}.of")) for kind in names},
    }
    arrays = {**Strings.store("words", vocabulary), **_stems(vocabulary, fields, language)}
    for kind in ("person", "concept", "title"):
        arrays |= labels[kind].lists().inverted(size).named(f"{kind}.having")
    for name, field in fields.items():
        places = np.arange(len(field.words), dtype=np.int32)
        arrays |= Lists.grouping(field.words, places, size).named(f"{name}.places")
        arrays[f"{name}.starts"] = field.starts
    return arrays


def _spread(names: _Run, of: Lists) -> _Run:
    """From the words of each name to the words of each resource's names."""
    lists = names.lists()
    ends = np.concatenate([[0], np.cumsum(lists.lengths()[of.values])])
    return _Run(lists.joined(of.values), ends[of.starts].astype(np.int32))


def _stems(vocabulary: list[str], fields: dict[str, _Run], language: str) -> Arrays:
    """Each stem's words, and the number of resources that are about it."""
    stemmed = stems(vocabulary, language)
    ids = {stem: id for id, stem in enumerate(sorted(set(stemmed)))}
    stem_of = np.array([ids[stem] for stem in stemmed], np.int32)
    topical = [fields[name].lists() for name in ("title", "abstract", "concept")]
    holders = Lists.grouping(
        np.concatenate([stem_of[field.values] for field in topical]),
        np.concatenate([field.owners() for field in topical]),
        len(ids),
    )
    forms = Lists.grouping(stem_of, np.arange(len(stem_of)), len(ids))
    return {**Strings.store("stems", ids), **forms.named("forms"), "holders": holders.lengths()}

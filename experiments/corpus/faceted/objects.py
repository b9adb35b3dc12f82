"""CSL-JSON and OpenAlex: a list of works, a reply that holds one, or a work on each line."""

import json
import re
from collections.abc import Iterator
from typing import Any

from experiments.corpus.faceted.cleaning import Harvest, given_first, plain, split
from experiments.errors import InputError

_LEAST_CONCEPT_SCORE = 0.3


def read_objects(text: str, name: str, harvest: Harvest) -> None:
    for place, work in _works(text, name, harvest):
        if not isinstance(work, dict):
            harvest.skip(place, "It is not an object.")
        elif "authorships" in work or "openalex.org/" in plain(work.get("id")):
            harvest.add(place, **_openalex(work))
        else:
            harvest.add(place, **_csl(work))


def _works(text: str, name: str, harvest: Harvest) -> Iterator[tuple[str, Any]]:
    try:
        yield from (
            (f"{name}, record {n}", it) for n, it in enumerate(_inside(json.loads(text)), 1)
        )
        return
    except json.JSONDecodeError as error:
        lines = [(n, line.strip()) for n, line in enumerate(text.split("\n"), 1) if line.strip()]
        if len(lines) < 2 or not (lines[0][1].startswith("{") and lines[0][1].endswith("}")):
            raise InputError(
                f"{name}, line {error.lineno}: this is not valid JSON ({error.msg} at character "
                f"{error.colno}). Mend it, or export the file again."
            ) from None
    except (RecursionError, ValueError):
        cause = "this JSON is nested too deeply, or has a number that is too long"
        raise InputError(f"{name}: {cause}. Export it again.") from None
    for number, line in lines:
        try:
            yield from ((f"{name}, line {number}", work) for work in _inside(json.loads(line)))
        except (ValueError, RecursionError):
            harvest.skip(f"{name}, line {number}", "It is not valid JSON.")


def _inside(value: Any) -> list[Any]:
    """The works of a list, of a reply, or of a list of replies."""
    if isinstance(value, list):
        return [
            work for one in value for work in (_inside(one) if isinstance(one, dict) else [one])
        ]
    listed = _at(value, "results") or _at(value, "items")
    return listed if isinstance(listed, list) else [value]


def _at(value: Any, *path: str | int) -> Any:
    """What stands there, or None: any level may be null or of another type."""
    for step in path:
        if isinstance(step, int):
            value = value[step] if isinstance(value, list) and value[step:] else None
        else:
            value = value.get(step) if isinstance(value, dict) else None
    return value


def _list(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [] if value is None else [value]


def _openalex(work: dict[str, Any]) -> dict[str, Any]:
    concepts = [
        concept
        for concept in _list(work.get("concepts"))
        if isinstance(score := _at(concept, "score"), int | float) and score >= _LEAST_CONCEPT_SCORE
    ]
    keywords = _list(work.get("keywords")) or _list(work.get("topics")) or concepts
    inverted = work.get("abstract_inverted_index")
    placed = sorted(
        (float(place), word)
        for word, places in (inverted.items() if isinstance(inverted, dict) else ())
        for place in _list(places)
        if re.fullmatch(r"[0-9]{1,9}(\.0)?", str(place))
    )
    return {
        "title": work.get("title") or work.get("display_name"),
        "people": [
            given_first(plain(_at(one, "author", "display_name") or _at(one, "raw_author_name")))
            for one in _list(work.get("authorships"))
        ],
        "concepts": [_at(it, "display_name") or _at(it, "keyword") or it for it in keywords],
        "year": work.get("publication_year") or work.get("publication_date"),
        "venue": _at(work, "primary_location", "source", "display_name")
        or _at(work, "host_venue", "display_name"),
        "abstract": " ".join(word for _, word in placed),
        "doi": work.get("doi"),
        "id": work.get("id"),
        "url": _at(work, "primary_location", "landing_page_url"),
        "cited": work.get("cited_by_count"),
        "references": _list(work.get("referenced_works")),
    }


def _csl(item: dict[str, Any]) -> dict[str, Any]:
    item = {key.lower(): value for key, value in item.items()}
    issued = item.get("issued")
    dates = (_at(issued, "date-parts", 0, 0), _at(issued, "raw"), _at(issued, "literal"), issued)
    keywords = item.get("keyword") or item.get("categories") or item.get("subject")
    people = item.get("author") or item.get("director") or item.get("editor")
    return {
        "title": _at(_list(item.get("title")), 0),
        "people": [_csl_name(person) for person in _list(people)],
        "concepts": split(keywords, ";,") if isinstance(keywords, str) else _list(keywords),
        "year": next(filter(plain, dates), None),
        "venue": _at(_list(item.get("container-title")), 0),
        "abstract": item.get("abstract"),
        "doi": item.get("doi"),
        "id": item.get("id"),
        "url": item.get("url"),
        "cited": item.get("is-referenced-by-count"),
        "references": [
            _at(one, "DOI") or _at(one, "unstructured") or _at(one, "article-title") or "?"
            for one in _list(item.get("reference"))
        ],
    }


def _csl_name(person: Any) -> str:
    order = ("given", "dropping-particle", "non-dropping-particle", "family", "suffix")
    parts = " ".join(filter(None, (plain(_at(person, part)) for part in order)))
    return (
        parts or plain(_at(person, "literal") or _at(person, "name")) or given_first(plain(person))
    )

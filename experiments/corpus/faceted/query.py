"""Boolean queries: their parts, what can be wrong with one, and how one is written."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

from experiments.corpus.faceted.words import is_stop_word, words

FIELDS = ("any", "title", "abstract", "person", "concept", "venue")
FACETS = ("person", "concept", "venue")
OPERATORS = ("and", "or", "not")

Mode = Literal["stemmed", "exact", "phrase", "near", "prefix"]

# The browser has its own wording of each, in static/search/problems.js.
PROBLEMS = {
    "empty": "the query is empty",
    "no_words": "{text!r} has no letter or digit to search for",
    "open_quote": "a quotation mark is not closed",
    "open_bracket": "a bracket is not closed",
    "stray_bracket": "a closing bracket has no opening one",
    "empty_brackets": "a pair of brackets is empty",
    "nothing_before": "{operator} needs something to search for before it",
    "nothing_after": "{operator} needs something to search for after it",
    "unknown_field": "there is no field {field!r}; the fields are {fields}",
    "bad_years": "{text!r} is no year or range of years, such as 2005 or 2000..2005",
    "bad_distance": "~ needs a distance from 1 to {most}, after words in quotation marks",
    "short_prefix": "{text!r} needs at least two letters before the *",
    "unknown_resource": "the collection has no resource {key!r}",
    "too_long": "the query is too long",
}


class QueryError(ValueError):
    def __init__(self, code: str, **values: str | int) -> None:
        super().__init__(PROBLEMS[code].format(**values))
        self.code, self.values = code, values

    def reply(self) -> dict[str, str | int]:
        return {"code": self.code, **self.values}


@dataclass(frozen=True)
class Words:
    """With `near`, every word stands at most `within` words from one occurrence of the first."""

    text: str
    field: str = "any"
    mode: Mode = "stemmed"
    within: int = 5

    def groups(self) -> list[list[str]]:
        """The runs of words that must all occur. Words joined by a hyphen are one run."""
        chunks = [self.text] if self.mode in ("phrase", "near") else self.text.split()
        groups = [group for group in map(words, chunks) if group]
        if not groups:
            raise (
                QueryError("no_words", text=self.text[:60])
                if self.text.strip()
                else QueryError("empty")
            )
        if self.mode == "prefix" and any(len(group[-1].encode()) < 2 for group in groups):
            raise QueryError("short_prefix", text=self.text[:60])
        telling = [group for group in groups if len(group) > 1 or not is_stop_word(group[0])]
        return telling if telling and self.mode == "stemmed" else groups


@dataclass(frozen=True)
class Named:
    """The resources of one person, concept or venue, by its whole name in any letter case."""

    facet: str
    name: str


@dataclass(frozen=True)
class Years:
    first: int
    last: int


@dataclass(frozen=True)
class Like:
    key: str


@dataclass(frozen=True)
class Linked:
    """The resources that one cites or is cited by."""

    key: str


@dataclass(frozen=True)
class And:
    parts: "tuple[Query, ...]"


@dataclass(frozen=True)
class Or:
    parts: "tuple[Query, ...]"


@dataclass(frozen=True)
class Not:
    part: "Query"


Query: TypeAlias = Words | Named | Years | Like | Linked | And | Or | Not


def spell(query: Query) -> str:
    """Write a query so that `parsing.parse` gives the same set."""
    match query:
        case And(parts):
            return " AND ".join(map(_operand, parts))
        case Or(parts):
            return " OR ".join(map(_operand, parts))
        case Not(part):
            return f"NOT {_operand(part)}"
        case Named(facet, name):
            return f"{facet}={_quoted(name)}"
        case Years(first, last):
            return f"year:{first}" if first == last else f"year:{first}..{last}"
        case Like(key):
            return f"like:{_quoted(key)}"
        case Linked(key):
            return f"linked:{_quoted(key)}"
    return " AND ".join(_spell_group(query, group) for group in query.groups())


def _operand(query: Query) -> str:
    several = isinstance(query, And | Or) or (isinstance(query, Words) and query.groups()[1:])
    return f"({spell(query)})" if several else spell(query)


def _spell_group(query: Words, group: list[str]) -> str:
    phrase, word = _quoted(" ".join(group)), "-".join(group)
    written = {
        "stemmed": word,
        "exact": f"={word}",
        "prefix": f"{word}*",
        "phrase": phrase,
        "near": f"{phrase}~{query.within}",
    }[query.mode]
    plain = query.field == "any" and written not in OPERATORS
    return written if plain else f"{query.field}:{written}"


def _quoted(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'

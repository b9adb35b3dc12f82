"""Reads a typed query. NOT binds more tightly than AND, and AND more tightly than OR."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from experiments.corpus.faceted.query import (
    FACETS,
    FIELDS,
    OPERATORS,
    And,
    Like,
    Linked,
    Mode,
    Named,
    Not,
    Or,
    Query,
    QueryError,
    Words,
    Years,
)
from experiments.corpus.faceted.words import is_stop_word, words

LONGEST = 20_000
DEEPEST = 40
FARTHEST = 100

_ALIASES = {"author": "person", "people": "person", "keyword": "concept"}
_SIGNS = {"&": "AND", "&&": "AND", "|": "OR", "||": "OR", "-": "NOT", "!": "NOT"}
_TOKEN = re.compile(
    r"""(?P<bracket>[()]) | (?P<sign>[-!](?=[^\s)!-]))
    | (?:(?P<field>[A-Za-z]+)(?P<link>[:=]))?
      (?: (?:"(?P<straight>(?:\\.|[^"\\])*+)" | [“„](?P<curly>[^“”"]*+)[“”"]) (?P<near>~\d*)?
        | (?P<word>[^\s()"“”„]+) | (?P<group>\() | (?P<quote>["“”„]) )""",
    re.X | re.S,
)


def parse(text: str) -> Query:
    """Read a query as people type it, or raise `QueryError`."""
    return _Parser(text).query()


class _Token(NamedTuple):
    """`kind` is an operator, a bracket, "term", or "" at the end."""

    kind: str
    match: re.Match[str] | None = None


class _Parser:
    def __init__(self, text: str) -> None:
        if len(text) > LONGEST:
            raise QueryError("too_long")
        self._text = text.strip()
        self._tokens = [_Token(""), *reversed(list(_tokens(text)))]

    def query(self) -> Query:
        if not self._next:
            text = self._text[:60]
            raise QueryError("no_words", text=text) if text else QueryError("empty")
        query = self._either("any", 0, "")
        if self._next:
            raise QueryError("stray_bracket")
        return query

    @property
    def _next(self) -> str:
        return self._tokens[-1].kind

    def _either(self, field: str, depth: int, after: str) -> Query:
        parts = [self._all(field, depth, after)]
        while self._next == "OR":
            parts.append(self._all(field, depth, self._tokens.pop().kind))
        return Or(tuple(parts)) if parts[1:] else parts[0]

    def _all(self, field: str, depth: int, after: str) -> Query:
        parts, asked = [self._one(field, depth, after)], set()
        while self._next not in ("", ")", "OR"):
            operator = self._tokens.pop().kind if self._next == "AND" else ""
            asked |= {len(parts) - 1, len(parts)} if operator else set()
            parts.append(self._one(field, depth, operator))
        # In "views of networks", nobody means to ask for "of".
        kept = [part for n, part in enumerate(parts) if n in asked or not _is_filler(part)]
        parts = kept if any(not isinstance(part, Not) for part in kept) else parts
        return And(tuple(parts)) if parts[1:] else parts[0]

    def _one(self, field: str, depth: int, after: str) -> Query:
        if depth > DEEPEST:
            raise QueryError("too_long")
        kind, match = self._tokens.pop()
        if kind == "NOT":
            return Not(self._one(field, depth + 1, kind))
        if match and kind == "term":
            return _term(match, _field(match, field))
        if match and kind == "(":
            inner = self._either(_field(match, field), depth + 1, kind)
            if self._tokens.pop().kind != ")":
                raise QueryError("open_bracket")
            return inner
        if after not in ("", "("):
            raise QueryError("nothing_after", operator=after)
        if kind in ("AND", "OR"):
            raise QueryError("nothing_before", operator=kind)
        if not kind:
            raise QueryError("open_bracket")
        raise QueryError("empty_brackets" if after else "stray_bracket")


def _tokens(text: str) -> Iterator[_Token]:
    for match in _TOKEN.finditer(text):
        whole = match[0]
        if match["quote"]:
            raise QueryError("open_quote")
        if match["bracket"] or match["group"]:
            yield _Token(whole[-1], match)
        elif match["sign"] or (whole in _SIGNS and _SIGNS[whole] != "NOT"):
            yield _Token(_SIGNS[whole])
        elif whole.lower() in OPERATORS:
            yield _Token(whole.upper())
        elif match["field"] or not match["word"] or words(whole):  # A lone dash is passed over.
            yield _Token("term", match)


def _field(match: re.Match[str], outer: str) -> str:
    written = (match["field"] or outer).lower()
    field = _ALIASES.get(written, written)
    if field not in (*FIELDS, "year", "like", "linked"):
        fields = ", ".join([*FIELDS[1:], "year"])
        raise QueryError("unknown_field", field=match["field"][:40], fields=fields)
    return field


def _term(match: re.Match[str], field: str) -> Query:
    word = match["word"]
    text = word or match["curly"] or re.sub(r"\\(.)", r"\1", match["straight"] or "", flags=re.S)
    if field == "year":
        return _years(text)
    if field in ("like", "linked"):
        return Like(text) if field == "like" else Linked(text)
    if match["link"] == "=" and field in FACETS:
        return Named(field, text)
    if word and re.fullmatch(r"[a-z]+:", word) and _ALIASES.get(word[:-1], word[:-1]) in FIELDS:
        raise QueryError("nothing_after", operator=word)
    near = match["near"]
    distance = int(near[1:5] or 0) if near else 5
    if not 1 <= distance <= FARTHEST or (word and re.search(r"~\d*$", word)):
        raise QueryError("bad_distance", most=FARTHEST)
    mode: Mode = "near" if near else "phrase"
    if word:
        exact = word.startswith("=") or match["link"] == "="
        mode = "prefix" if word.endswith("*") else "exact" if exact else "stemmed"
    term = Words(text, field, mode, distance)
    term.groups()
    return term


def _years(text: str) -> Years:
    found = re.fullmatch(r"(\d{1,4})?(\.\.|[-–])?(\d{1,4})?", text)
    if not found or not (found[1] or found[3]) or (found[3] and not found[2]):
        raise QueryError("bad_years", text=text[:60])
    first = int(found[1] or 1)
    last = int(found[3] or 9999) if found[2] else first
    return Years(min(first, last), max(first, last))


def _is_filler(query: Query) -> bool:
    plain = isinstance(query, Words) and (query.field, query.mode) == ("any", "stemmed")
    return plain and isinstance(query, Words) and is_stop_word(query.text.lower())

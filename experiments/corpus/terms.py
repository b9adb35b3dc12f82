"""The terms of a text: stems of its words, and pairs of characters where words have no spaces."""

import re
import threading
import unicodedata
from collections.abc import Iterable, Iterator
from functools import lru_cache

import regex
import Stemmer

from experiments.corpus.stopwords import STOP_CHARACTERS, STOP_WORDS

_UNSPACED = r"\p{Han}\p{Hiragana}\p{Katakana}ー"
_LETTERS = rf"[[\p{{L}}\p{{M}}\p{{N}}]--[{_UNSPACED}]]+"
_TOKEN = regex.compile(rf"([{_UNSPACED}]+)|({_LETTERS}(?:'{_LETTERS})*)", regex.V1)
# Latin letters and punctuation have no marks and no unspaced runs, and `re` is far quicker.
_BEYOND_LATIN = re.compile(r"[^\0-\u02ff\u2000-\u206f]")
_LATIN_TOKEN = re.compile(r"()([^\W_]+(?:'[^\W_]+)*)")
_ADDRESS = re.compile(r"(?:https?://|www\.)[!-~]+")
_PARTICLE = re.compile(f"[{STOP_CHARACTERS}]")
_STEMMERS = {language: Stemmer.Stemmer(language) for language in STOP_WORDS}
_STEMMER_LOCK = threading.Lock()  # A stemmer keeps state while it works.


def terms(text: str, language: str | None = None) -> list[str]:
    """A text's terms in order, without stop words and bare numbers."""
    return [term for term, _ in _terms_and_words(text, language)]


def keywords(text: str, language: str | None = None) -> dict[str, str]:
    """Each of a text's terms, with the first word that gave it, as written."""
    found: dict[str, str] = {}
    for term, word in _terms_and_words(text, language):
        found.setdefault(term, word)
    return found


def language_of(texts: Iterable[str]) -> str:
    """Whose stemmer and stop words suit these texts: `german`, or else `english`."""
    words = [word.lower() for text in texts for _, word in _tokens(text)]
    return _language(words)


def _language(words: list[str]) -> str:
    english, german = (sum(word in STOP_WORDS[name] for word in words) for name in STOP_WORDS)
    # One word is no evidence: "war", "die" and "man" are English too.
    return "german" if german > english + 1 else "english"


def _tokens(text: str) -> list[tuple[str, str]]:
    """Pairs of a run of unspaced characters and a word, of which one is empty."""
    plain = unicodedata.normalize("NFKC", text).replace("’", "'").replace("\xad", "")
    plain = _ADDRESS.sub(" ", plain)
    return (_TOKEN if _BEYOND_LATIN.search(plain) else _LATIN_TOKEN).findall(plain)


def _terms_and_words(text: str, language: str | None) -> Iterator[tuple[str, str]]:
    tokens = _tokens(text)
    language = language or _language([word.lower() for _, word in tokens])
    for run, word in tokens:
        if run:
            yield from ((pair, pair) for pair in _bigrams(run))
        elif stem := _stem(word.lower(), language):
            yield stem, word.removesuffix("'s")


def _bigrams(run: str) -> Iterator[str]:
    for part in filter(None, _PARTICLE.split(run)):
        yield from (part[start : start + 2] for start in range(max(1, len(part) - 1)))


@lru_cache(maxsize=100_000)
def _stem(word: str, language: str) -> str:
    word = word.removesuffix("'s")
    if len(word) < 2 or word.isdigit() or word in STOP_WORDS[language]:
        return ""
    with _STEMMER_LOCK:
        return str(_STEMMERS[language].stemWord(word))

"""The words that a text is searched by. Unlike terms, they keep stop words, numbers and endings."""

import re
import unicodedata
from collections.abc import Sequence

import regex
import Stemmer

from experiments.corpus.stopwords import STOP_WORDS

_PLAIN = re.compile("[a-z0-9]+")
# Where words have no spaces each character is one, and a query for several is a phrase.
_UNSPACED = r"\p{Han}\p{Hiragana}\p{Katakana}\p{Thai}ー"
_ANY = regex.compile(rf"[{_UNSPACED}]|[[\p{{L}}\p{{M}}\p{{N}}]--[{_UNSPACED}]]+", regex.V1)
_ACCENTS = re.compile("[\u0300-\u036f\xad]")
_STROKES = str.maketrans("øłđħı", "oldhi")


def words(text: str) -> list[str]:
    """In order, in lower case and without accents."""
    if text.isascii():
        return _PLAIN.findall(text.lower())
    bare = _ACCENTS.sub("", unicodedata.normalize("NFKD", text).casefold())
    return _ANY.findall(unicodedata.normalize("NFC", bare).translate(_STROKES))


def stems(words: Sequence[str], language: str) -> list[str]:
    # A stemmer keeps state while it works, so threads cannot share one.
    return list(Stemmer.Stemmer(language, 0).stemWords(words))


def is_stop_word(word: str, language: str = "english") -> bool:
    return word in STOP_WORDS[language]

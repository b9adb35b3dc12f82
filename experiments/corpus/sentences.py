"""The sentences of a paragraph that can be read on their own, at a glance."""

import re
import unicodedata
from collections.abc import Iterator

SHORTEST, LONGEST = 40, 200

_END = re.compile(r"""[.!?]+["”’»“)]*\s+(?=["“„«‘(¿¡]?\w)|[。！？]+[”」』）]*\s*""")
_ABBREVIATION = re.compile(
    r"(?:\b[^\W\d]|\b(?:Mrs?|Ms|Dr|Prof|St|Mt|Jr|Sr|Gen|Gov|Sen|Rep|Rev|Inc|Corp|Co|Ltd|No|Nos|Nr"
    r"|Figs?|Eq|Vol|pp|vs|al|cf|ca|approx|bzw|vgl|ggf|Mio|Mrd|Abs|tys|proc|mln|mld"
    r"|Jan|Feb|Aug|Sept?|Oct|Nov|Dec)|\b(?i:am|im|vom|zum|dem|den|der|des|die|das|bis) \d{1,2})\.$"
)
_CITATION = re.compile(
    r"\s*\[(?:\^?\d+(?:[,–-] ?\d+)*|citation needed)\]"
    r"|\s*\((?:see |See |also )*(?:\[link\]|Fig(?:ure|\.)|Table|Box|Module|Chapter)[^()]*\)"
    r"|\s*\([^()]*[A-Z][^()]*[ ,](?:(?:19|20)\d\d[a-z]?|n\.d\.)(?:[,:] ?(?:pp?\. ?)?[\d–-]+)?\)"
)
# Words that lean on the sentence before.
_LEANING_START = re.compile(
    r"(?:This|That|These|Those|It|Its|They|Their|Them|He|His|She|Her|Such|There(?:fore|by)|Here"
    r"|And|But|Or|Nor|So|Yet|Also|Thus|Hence|Then|However|Moreover|Furthermore|Further|Instead"
    r"|Nevertheless|Nonetheless|Consequently|Similarly|Likewise|Conversely|Additionally|Finally"
    r"|Otherwise|Meanwhile|Indeed|Still|Again|Rather|Next|First|Second|Third|Lastly|Another|Other"
    r"|Alternatively|Accordingly|Besides|See|Note|Notice|Recall|At the same time|For one|In that"
    r"|Others|Both|Neither|For (?:example|instance)|In (?:addition|contrast|other words|fact|turn)"
    r"|As (?:a result|such)|On the other hand|By contrast|The (?:latter|former|same|other|second)"
    r"|Dies\w*|Er|Sie|Ihre?|Seine?|Da(?:bei|durch|her|mit|für|zu|rum|von|nn)|Deshalb|Doch|Aber"
    r"|Und|Denn|Auch|Außerdem|Zudem|Il|Ils|Elles?|Cela|Ce|Cette|Ces|Mais|Et)\b"
    r"|[这這那他她它但而]|因此|所以|此外|同[时時]"
)
_LEANING = re.compile(
    r"\b(?:these|this|those(?! who| that| with| in| of)|however|therefore|the latter|the former"
    r"|the following|(?:see|shown|described|discussed|listed|mentioned) (?:above|below|earlier)"
    r"|click|subscribe|sign up|newsletter|cookies|all rights reserved)\b"
    r"|\b(?:Figure|Fig\.|Table|Module|Chapter)\b|\b(?:he|she) (?:said|says|added)\b"
    r"|\b(?:one such|yet another)\b|^(?:\w+ ){0,2}\w+, (?:they|their|he|she|his|her|that|such)\b"
)
_NOT_PROSE = re.compile(r"https?:|www\.|\w@\w|[][{}<>|\\=©•→\ufffd]|\.\.\.|…|\(\s*\)|\s[,.](?!\d)")
# An entry of a bibliography: "Vink, E. T. H., ... (2003)." or "Pew Research Center. 2014a."
_REFERENCE = re.compile(r"[A-Z][\w’'-]+, [A-Z]\.[ ,A-Z]|.{,120}\. \(?\d{4}[a-z]?\)?\. ")


def glanceable_sentences(paragraph: str) -> list[str]:
    if _REFERENCE.match(paragraph):
        return []
    cleaned = (_CITATION.sub("", sentence).strip() for sentence in split_sentences(paragraph))
    return [sentence for sentence in cleaned if _is_whole(sentence) and _stands_alone(sentence)]


def split_sentences(paragraph: str) -> Iterator[str]:
    paragraph = re.sub(r"(?<=[.!?。”\"])(?:\[\^?\d+\])+", "", paragraph)
    start = 0
    for end in _END.finditer(paragraph):
        sentence = paragraph[start : end.end()].strip()
        goes_on = paragraph[end.end() : end.end() + 1].islower() and end[0][0] in ".!?"
        if not goes_on and not _ABBREVIATION.search(sentence[-12:]):
            yield sentence
            start = end.end()
    if rest := paragraph[start:].strip():
        yield rest


def reading_length(text: str) -> int:
    """The length in letters, of which a Chinese or Japanese character is worth three."""
    return sum(3 if unicodedata.east_asian_width(letter) == "W" else 1 for letter in text)


def _is_whole(sentence: str) -> bool:
    if not SHORTEST <= reading_length(sentence) <= LONGEST:
        return False
    first = sentence.lstrip('"“„«‘「¿¡ ')[:1]
    last = sentence.rstrip('"”“’»」 ')[-1:]
    paired = all(sentence.count(left) == sentence.count(right) for left, right in ("()", "«»"))
    quoted = len(re.findall('["“”„]', sentence)) % 2 == 0
    return first.isalnum() and not first.islower() and last in ".!?。！？" and paired and quoted


def _stands_alone(sentence: str) -> bool:
    if _LEANING_START.match(sentence.lstrip('"“„«‘ ')) or _LEANING.search(sentence):
        return False
    return not _NOT_PROSE.search(sentence)

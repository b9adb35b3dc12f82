"""Which code page a file is in, when it is not Unicode and does not say.

A general detector needs a paragraph of one language, whereas a table may have a few names among
its ASCII. So a reading that spells one language is looked for first, and the detector comes last.
"""

import re
import unicodedata
from collections import Counter
from contextlib import suppress
from itertools import islice
from math import log

WESTERN = "cp1252"
# The letters beyond ASCII of each language, roughly from its commonest to its rarest.
LATIN = {
    WESTERN: "üäößé éèàêçôîùûâïëœü óíáéñúü ãçáéíóêõúàâô àèùòéì óéàíèòçúïü äåöé øåæé ðáíóþæúöéý ëïé",
    "cp1250": "łęąóżśćńź íáěéřýčžšůúňťďó áíýčéžúšľťóôäňďĺŕ éáöőóíüúű čšžćđ ăîşţâ",
    "cp1254": "ıüşçğö\u0307âî",
    "cp1257": "šėųįąžčūę āīēšūņļžķčģ",
}
# What a code page's languages hardly ever spell, though the same bytes are usual in another.
_UNLIKELY = {
    WESTERN: re.compile(
        r"[aeo]è|è[aeiouí]|[aeiou]ø|ø[aiíáé]|[ìù]\w|\bð|[æêâî]\b|\Bû[^trl\W]|õ(?!e)"
        r"|ñ(?![aeiouáéíóú])|ç[^aouáóúãõàû\W]|ã[^oes\W]"
    ),
    "cp1250": re.compile(r"\bč\b|[^aeiouyáéíěýúůrlnš]č(?![aeiouáéíůrlt])|ŕ\b|[ńę][aeiou]"),
    "cp1254": re.compile(r"\bğ"),
    "cp1257": re.compile(r"\bų|\bč\b"),
}
# Costs are surprises, in nats. Most files are Western, and may hold names from many countries.
_COST_OF_ANOTHER_PAGE, _COST_OF_A_LOANWORD, _COST_OF_THE_UNLIKELY, _COST_OF_A_STRAY = 2.5, 3, 4, 9
_SYMBOL = re.compile(rb"[\x80-\xbf\xd7\xf7]|[cdkm]?m[\xb2\xb3]")
# Each alphabet, roughly from its commonest letter to its rarest.
ALPHABETS = {
    "cp1251": "оаеинтрсвлкмдпуяыізьбгчйжхшюцщэфєїъёґјљњћђџў",
    "cp1253": "αοτενιρσπκμηςυλάίόέγδήωύχθώφβξζψϊϋΐ",
    "cp1255": "יוהלמארתבשנעםדקכחפסןטגצזךףץ",
    "cp1256": "اليمونرتبةعدهسفقكأحجشطصىخإیذزضثغئءظآؤکگپچژ",
}
# Where each has its punctuation and its characters of everyday use.
EAST_ASIAN = {
    "cp949": re.compile(rb"[\xa1-\xa3\xb0-\xc8][\xa1-\xfe]"),
    "gb18030": re.compile(rb"[\xa1-\xa3\xa8\xb0-\xd7][\xa1-\xfe]"),
    "cp950": re.compile(rb"[\xa1-\xc6].", re.S),
    "cp932": re.compile(rb"[\x81-\x83\x88-\x98].", re.S),
}
CODE_PAGES = (*LATIN, *ALPHABETS, *EAST_ASIAN, "mac_roman", "cp850")
_SAMPLE = 5000
_MARKS = set("\xa0\xad\u200e\u200f‘’‚“”„«»–—…•·€£§©®°№¿¡،؛؟")
# The wrong code page puts capitals and symbols inside words, and gives long runs of accents.
_MISREAD = re.compile(r"[a-z][À-ÖØ-ÞŠŒŽŸ]|[a-zA-Z][¡-¬¯±³¶¸-¿ƒ†‡ˆ‰˜‚„›˛ˇ˘˙˝─-▓][a-z]")
_NOT_WESTERN = re.compile(rf"[À-ÿ]{{4}}|[^\0-\x7f\xa0]{{5}}|{_MISREAD.pattern}")
_FINAL_FORM_WITHIN = re.compile(r"[ςםןךףץة]\w")
# Hangul without a doubled first consonant or a rare last one, as most of Korean is.
_PLAIN_SYLLABLE = re.compile("[ᄀᄂᄃᄅᄆᄇᄉᄋᄌᄎ-ᄒ][ᅡᅢᅥ-ᅧᅩᅪᅭ-ᅯᅱ-ᅵ][ᆨᆫᆯᆷᆸᆼ]?")


def east_asian(data: bytes) -> str | None:
    """The code page in which nearly all characters are everyday ones, and stand in runs."""
    shares = {}
    for encoding, everyday in EAST_ASIAN.items():
        with suppress(UnicodeError):
            runs = re.findall(r"[^\0-\x7f]+", data.decode(encoding))[:_SAMPLE]
            sample = "".join(runs)[:_SAMPLE]
            codes = [character.encode(encoding) for character in sample]
            # A Western accent and the letter after it may also make a character, but a lone one.
            joined = sum(len(run) for run in runs if len(run) > 1) >= sum(map(len, runs)) / 2
            high = sum(code[-1] > 0x7F for code in codes) > len(codes) / 4
            # Big5's everyday characters begin with no small letter of a Western code page.
            high = high or (encoding == "cp950" and len(codes) > 2)
            if joined and high and (encoding != "cp949" or _is_korean(sample)):
                shares[encoding] = sum(bool(everyday.fullmatch(c)) for c in codes) / len(codes)
    best = max(shares, key=shares.__getitem__, default=None)
    return best if best and shares[best] >= 0.85 else None


def _is_korean(text: str) -> bool:
    """All of Hangul has the same bytes as common Chinese characters."""
    syllables = [unicodedata.normalize("NFD", one) for one in re.findall("[가-힣]", text)]
    return sum(bool(_PLAIN_SYLLABLE.fullmatch(one)) for one in syllables) > 0.7 * len(syllables)


def alphabetic(data: bytes) -> str | None:
    words = [word for word in re.findall(rb"[A-Za-z\x80-\xff]+", data) if not word.isascii()]
    sample = b" ".join(words[:_SAMPLE])
    if found := _other_alphabet(data, sample) or _other_latin(data, sample):
        return found
    with suppress(UnicodeDecodeError):
        text = data.decode(WESTERN)
        if len(_NOT_WESTERN.findall(text)) <= len(re.findall("[^\0-\x7f]", text)) / 50:
            return WESTERN
    from charset_normalizer import from_bytes

    matches = from_bytes(data, cp_isolation=list(CODE_PAGES), preemptive_behaviour=False)
    best = min(matches, key=lambda match: len(_MISREAD.findall(str(match))), default=None)
    return best.encoding if best else None


def _other_alphabet(data: bytes, sample: bytes) -> str | None:
    """For whole words beyond ASCII: the alphabet in which their letters are the likeliest."""
    in_runs = sum(map(len, re.findall(rb"[\xc0-\xff]{3,}", sample)))
    if in_runs < 0.6 * len(sample.replace(b" ", b"")):
        return None
    surprise = {}
    for encoding, alphabet in ALPHABETS.items():
        with suppress(UnicodeDecodeError):
            data.decode(encoding)
            text = sample.decode(encoding)
            letters = _letters(text)
            # A letter's share of a text falls off with its rank.
            total = sum(
                count * (log(6) + alphabet.index(letter) / 7 if letter in alphabet else 10)
                for letter, count in letters.items()
            )
            odd = [
                word
                for word in text.split()
                if word[1:] not in (word[1:].lower(), word[1:].upper())
            ]
            total += 10 * (len(odd) + len(_FINAL_FORM_WITHIN.findall(text)))
            surprise[encoding] = total / max(1, letters.total())
    best = min(surprise, key=surprise.__getitem__, default=None)
    return best if best and surprise[best] < 4.5 else None


def _other_latin(data: bytes, sample: bytes) -> str | None:
    """The code page that spells one language clearly better than the Western one does."""
    words = b" ".join(word for word in sample.split() if not _SYMBOL.fullmatch(word))
    western = Counter(words.decode(WESTERN, "replace").lower().split())
    languages = LATIN[WESTERN].split()
    costs = {word: [_cost(word, WESTERN, letters) for letters in languages] for word in western}
    least = min(
        sum(
            count * min(costs[word][own], min(costs[word]) + _COST_OF_A_LOANWORD)
            for word, count in western.items()
        )
        for own in range(len(languages))
    )
    best, least = None, least - _COST_OF_ANOTHER_PAGE
    for encoding in list(LATIN)[1:]:
        with suppress(UnicodeDecodeError):
            data.decode(encoding)
            text = words.decode(encoding)
            found, misread = _letters(text), len(_MISREAD.findall(text))
            for letters in LATIN[encoding].split():
                spelt = sum(found[letter] for letter in letters) - misread > 0.95 * found.total()
                if spelt and (cost := _cost(text.lower(), encoding, letters)) < least:
                    best, least = encoding, cost
    return best


def _cost(text: str, encoding: str, letters: str) -> float:
    """How surprising a text is in a language, whose letters' shares fall off as 1 / rank."""
    spread = log(sum(1 / rank for rank in range(1, len(letters) + 1)))
    return _COST_OF_THE_UNLIKELY * len(_UNLIKELY[encoding].findall(text)) + sum(
        count * (spread + log(letters.index(one) + 1) if one in letters else _COST_OF_A_STRAY)
        for one, count in _letters(text).items()
    )


def place_to_check(text: str, encoding: str) -> int:
    """Where a wrong guess would show: many letters are the same in several Latin code pages."""
    beyond = [found.start() for found in islice(re.finditer("[^\0-\x7f]", text), _SAMPLE)]

    def differs(place: int) -> bool:
        code = text[place].encode(encoding, "replace")
        readings = {code.decode(rival, "ignore") for rival in (WESTERN, "cp1250", "cp1254")}
        return bool(readings - {text[place], ""})

    return next(filter(differs, beyond), beyond[0] if beyond else 0)


def _letters(text: str) -> Counter[str]:
    return Counter(one for one in text.lower() if not one.isascii() and one not in _MARKS)

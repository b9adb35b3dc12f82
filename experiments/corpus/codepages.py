"""Which code page a file is in, when it is not Unicode and does not say.

A general detector needs a paragraph of one language, whereas a table may have a few names among
its ASCII. So a reading that spells one language is looked for first, and the detector comes last.
"""

import re
import unicodedata
from collections import Counter
from contextlib import suppress
from math import log

# The letters beyond ASCII of each language, in lower case.
WESTERN = ("äöüßé", "àâçéèêëîïôùûüœ", "áéíóúüñ", "áàâãçéêíóôõú", "àèéìòù", "åäöæøé", "áéíóúýþðæö")
LATIN = {
    "cp1250": ("ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "áéíóöőúüű", "čćđšž", "ăâîşţ"),
    "cp1254": ("çğıöşüâî\u0307",),
    "cp1257": ("ąčęėįšųūž", "āčēģīķļņšūž"),
}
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
CODE_PAGES = ("cp1252", *LATIN, *ALPHABETS, *EAST_ASIAN, "mac_roman", "cp850")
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
        text = data.decode("cp1252")
        if len(_NOT_WESTERN.findall(text)) <= len(re.findall("[^\0-\x7f]", text)) / 50:
            return "cp1252"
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
    western = _letters(sample.decode("cp1252", "replace"))
    best, best_fit = None, max(0.95, _fit(western, WESTERN))
    for encoding, languages in LATIN.items():
        with suppress(UnicodeDecodeError):
            data.decode(encoding)
            letters = _letters(sample.decode(encoding))
            # A few names from several Western countries can spell Czech by chance.
            changed = western.keys() - letters.keys()
            telling = len(changed) > 2 or not changed <= set("àâãåæçèêëìîïñòôøùœ")
            if telling and (fit := _fit(letters, languages)) > best_fit:
                best, best_fit = encoding, fit
    return best


def _letters(text: str) -> Counter[str]:
    return Counter(one for one in text.lower() if not one.isascii() and one not in _MARKS)


def _fit(letters: Counter[str], languages: tuple[str, ...]) -> float:
    return max(sum(letters[one] for one in own) for own in languages) / max(1, letters.total())

"""Languages by their BCP 47 tags, such as de, pt-BR or zh-Hans."""

import re

ENGLISH = "en"
SHIPPED = {
    ENGLISH: "English",
    "de": "German",
    "es": "Spanish",
    "fr": "French",
    "zh-Hans": "Simplified Chinese",
}
_NAMES = {name.lower(): tag for tag, name in SHIPPED.items()} | {
    **{"deutsch": "de", "ger": "de", "deu": "de", "ge": "de", "chinese": "zh-Hans"},
    **{"español": "es", "spa": "es", "sp": "es", "français": "fr", "fra": "fr", "fre": "fr"},
    **{"中文": "zh-Hans", "cn": "zh-Hans", "zho": "zh-Hans", "chi": "zh-Hans", "eng": "en"},
}
_TAG = re.compile(r"([a-z]{2,3})(?:-([a-z]{4}))?(?:-([a-z]{2}|[0-9]{3}))?")
_TRADITIONAL = {"Hant", "TW", "HK", "MO"}
_RIGHT_TO_LEFT = {"ar", "ckb", "dv", "fa", "he", "ps", "sd", "ug", "ur", "yi", "Arab", "Hebr"}


def check_tag(written: str) -> str:
    """Return the tag in its usual spelling. Every tag that passes is one that `Intl` accepts."""
    plain = written.strip().lower().replace("_", "-")
    if plain in _NAMES:
        raise ValueError(f"{written!r} is no language tag; write {_NAMES[plain]}")
    if not (found := _TAG.fullmatch(plain)):
        raise ValueError(
            f"{written!r} is no language tag; write one of {', '.join(SHIPPED)}, or another "
            "like nl or pt-BR together with `strings`"
        )
    language, script, region = found.groups("")
    return "-".join(filter(None, [language, script.title(), region.upper()]))


def shipped_for(tag: str) -> str | None:
    """The catalogue that serves a tag: that of de for de-CH, and none for zh-TW."""
    language, *rest = tag.split("-")
    if language == "zh":
        return "zh-Hans" if "Hans" in rest or _TRADITIONAL.isdisjoint(rest) else None
    return language if language in SHIPPED else None


def direction(tag: str) -> str:
    parts = tag.split("-")
    return "ltr" if _RIGHT_TO_LEFT.isdisjoint(parts) or "Latn" in parts else "rtl"

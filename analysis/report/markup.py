"""One sentence for three media. Italics and subscripts travel in it as control characters.

Everything else is text, and is escaped for each medium. So a user's words are never markup.
"""

import re
import unicodedata
from html import escape

_ITALIC, _SUBSCRIPT = "\x01", "\x02"
_MARKED = re.compile("([\x01\x02])([A-Za-z]+)\\1")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_LATEX = {
    **{char: f"\\{char}" for char in "#$%&_{}"},
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\textquotedbl{}",
    "`": r"\textasciigrave{}",
    # At the start of a row, these would be taken for an argument of the \\ before it.
    "[": "{[}",
    "*": "{*}",
    "−": "$-$",
    "–": "--",
    "→": r"$\rightarrow$",
    "×": r"$\times$",
    "²": "$^2$",
    "χ": r"$\chi$",
    "η": r"$\eta$",
    "ε": r"$\varepsilon$",
    "α": r"$\alpha$",
    "“": "``",
    "”": "''",
    "\xa0": "~",
}


def italic(letters: str) -> str:
    return f"{_ITALIC}{letters}{_ITALIC}"


def subscript(letters: str) -> str:
    return f"{_SUBSCRIPT}{letters}{_SUBSCRIPT}"


def printable(text: str) -> str:
    """Without control characters and the like, which XML, LaTeX and terminals refuse or obey."""
    if text.isprintable():
        return text
    unfit = ("Cc", "Cs", "Zl", "Zp")
    return "".join(
        " " if unicodedata.category(char) in unfit or char in "\ufffe\uffff" else char
        for char in text
    )


def for_xml(text: str) -> str:
    return _NOT_IN_XML.sub("", text)


def to_plain(text: str) -> str:
    return printable(_convert(text, "%s", "_%s")).replace("\xa0", " ")


def to_html(text: str) -> str:
    return printable(_convert(escape(text), "<i>%s</i>", "<sub>%s</sub>"))


def to_latex(text: str) -> str:
    escaped = re.sub("-(?=-)", "-\x03", text).translate(str.maketrans({**_LATEX, "\x03": "{}"}))
    return printable(_convert(escaped, r"\textit{%s}", r"\textsubscript{%s}"))


def _convert(text: str, italics: str, below: str) -> str:
    return _MARKED.sub(lambda found: (italics if found[1] == _ITALIC else below) % found[2], text)

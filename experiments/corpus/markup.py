"""Every heading, paragraph and figure of an HTML tree, in reading order."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from lxml.html import HtmlElement

from experiments.corpus.captions import split_caption
from experiments.corpus.documents import Block
from experiments.corpus.parsed import Figure, tidy
from experiments.corpus.pictures import is_icon

HEADINGS = {"h1", "h2", "h3", "h4", "h5", "h6"}
INLINE = {
    *("a", "abbr", "acronym", "b", "bdi", "bdo", "big", "cite", "code", "data", "del", "dfn"),
    *("em", "font", "i", "ins", "kbd", "mark", "nobr", "q", "ruby", "s", "samp", "small", "span"),
    *("strike", "strong", "sub", "sup", "time", "tt", "u", "var", "wbr", "picture", "source"),
}
UNSEEN = (
    *("script", "style", "template", "svg", "iframe", "object", "video", "audio", "canvas"),
    *("button", "select", "textarea", "rt", "rp", "annotation"),
)
SOURCES = ("src", "data-src", "data-original", "data-lazy-src")
_HIDDEN = re.compile(r"display\s*:\s*none|visibility\s*:\s*hidden", re.I)
_CAPTION = re.compile(r"caption|bildunterschrift|legend", re.I)
_CREDIT = re.compile(r"credit|copyright|attribution", re.I)
_RAISED = str.maketrans("0123456789+-−–", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁻")


@dataclass(frozen=True)
class Found:
    """A part of a page, and the element that holds it."""

    element: HtmlElement
    part: Block | Figure


def remove_unseen(body: HtmlElement) -> None:
    """Drop what a reader would not see as text, and the marks that point to footnotes."""
    for element in list(body.iterdescendants()):
        if element.tag in UNSEEN or _is_hidden(element) or _is_footnote_mark(element):
            element.drop_tree()
        elif element.tag == "sup" and re.fullmatch(r"[-−–+\d]+", element.text or ""):
            # Or 10<sup>6</sup> would read as 106.
            element.text = (element.text or "").translate(_RAISED)


def _is_hidden(element: HtmlElement) -> bool:
    hidden = "hidden" in element.attrib or bool(_HIDDEN.search(element.get("style", "")))
    # Some pages hide their article until a script has run.
    return hidden and len(element.findall(".//p")) < 3


def _is_footnote_mark(sup: HtmlElement) -> bool:
    if sup.tag != "sup":
        return False
    linked = sup.find(".//a") is not None or next(sup.iterancestors("a"), None) is not None
    text = sup.text_content().strip()
    return text.startswith("[") or (linked and len(text) < 8)


def take_figures(body: HtmlElement) -> dict[HtmlElement, Figure]:
    """The figure of each `img`. Captions and credits leave the tree: they are no paragraphs."""
    figures = {}
    taken = []
    for image in body.iter("img"):
        if is_declared_icon(image):
            continue
        captions, credits = _labels(image)
        taken += captions + credits
        credit = " ".join(dict.fromkeys(_text(element) for element in credits))
        caption = " ".join(dict.fromkeys(_text(element) for element in captions))
        caption, trailing = split_caption(tidy(caption.replace(credit, "")))
        alt = tidy(image.get("alt", ""))
        figures[image] = Figure(_sources(image), alt, caption, tidy(f"{trailing} {credit}"))
    for element in dict.fromkeys(taken):
        element.drop_tree()
    return figures


def is_declared_icon(image: HtmlElement) -> bool:
    sides = [image.get(side, "").removesuffix("px") for side in ("width", "height")]
    lazy = any(name in image.attrib for name in SOURCES[1:])
    sizes = [float(side) if side.isdecimal() else 1000 for side in sides]
    return is_icon(*sizes) and not lazy


def _sources(image: HtmlElement) -> tuple[str, ...]:
    # The `src` of an image that loads lazily is a placeholder.
    sources = [image.get(name, "") for name in reversed(SOURCES)]
    for holder in (image, *image.itersiblings("source", preceding=True)):
        choices = re.split(r",\s+|(?<=\d[wx]),", holder.get("srcset", ""))
        sources += [choice.split()[0] for choice in reversed(choices) if choice.strip()]
    return tuple(dict.fromkeys(source.strip() for source in sources if source.strip()))


def _labels(image: HtmlElement) -> tuple[list[HtmlElement], list[HtmlElement]]:
    """The captions and credits in the closest element around `image` that has any."""
    for holder in list(image.iterancestors())[:5]:
        if holder.tag != "figure" and next(holder.iterancestors("figure"), None) is None:
            if len(holder.findall(".//img")) > 2 or len(holder.text_content().split()) > 150:
                break
            if holder.find(".//figure") is not None:
                break
        captions = _outermost(holder, "figcaption", _CAPTION)
        credits = _outermost(holder, "cite" if not captions else "", _CREDIT)
        if captions or credits or holder.tag == "figure":
            return captions, credits
    return [], []


def _outermost(holder: HtmlElement, tag: str, classes: re.Pattern[str]) -> list[HtmlElement]:
    found = []
    for child in holder:
        named = child.tag == tag or classes.search(child.get("class", ""))
        # A caption may hold an icon, but a wrapper named "with-caption" holds the image itself.
        if named and (child.tag == "figcaption" or next(child.iter("img"), None) is None):
            found.append(child)
        else:
            found += _outermost(child, tag, classes)
    return found


def _text(element: HtmlElement) -> str:
    return " ".join(
        found.part.text for found in find_parts(element, {}) if isinstance(found.part, Block)
    )


def find_parts(root: HtmlElement, figures: dict[HtmlElement, Figure]) -> Iterator[Found]:
    """The parts under `root`. An image inside a paragraph comes before it, and does not cut it."""
    run: list[str] = []

    def end_run(holder: HtmlElement) -> Iterator[Found]:
        for text in filter(None, map(tidy, re.split(r"\0\s*\0", "".join(run)))):
            heading = holder.tag in HEADINGS
            yield Found(holder, Block(kind="heading" if heading else "paragraph", text=text))
        run.clear()

    def walk(element: HtmlElement, holder: HtmlElement) -> Iterator[Found]:
        run.append(element.text or "")
        for child in element:
            if child in figures:
                yield Found(child, figures[child])
            elif child.tag == "br":
                run.append(" \0")  # Two in a row end a paragraph.
            elif child.tag in INLINE or child.tag == "img":
                yield from walk(child, holder)
            else:
                yield from end_run(holder)
                yield from walk(child, child)
                yield from end_run(child)
            run.append(child.tail or "")

    yield from walk(root, root)
    yield from end_run(root)

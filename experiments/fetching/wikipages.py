"""The prose and figures in the HTML that MediaWiki renders for an article.

Its classes are the same in most languages, so nothing here goes by the words of a heading.
"""

import re
from urllib.parse import unquote

from lxml.html import HtmlElement

from experiments.corpus.documents import Block
from experiments.corpus.markup import find_parts, is_declared_icon, remove_unseen
from experiments.corpus.parsed import Figure, tidy
from experiments.corpus.webpage import parse_html

_NOT_PROSE = {
    *("navbox", "vertical-navbox", "navigation-not-searchable", "sidebar", "sistersitebox"),
    *("hatnote", "dablink", "ambox", "metadata", "noprint", "noviewer", "shortdescription", "toc"),
    *("references", "reflist", "refbegin", "reference", "citation", "mw-editsection", "error"),
    *("magnify", "gallerycaption", "mw-kartographer-container", "locmap", "bandeau-container"),
}
_CAPTIONS = {"thumbcaption", "gallerytext", "infobox-caption", "legend"}
_FRAMES = {"gallerybox", "tsingle", "thumbinner", "infobox-image", "infobox"}


def read_article(text: str) -> list[Block | Figure]:
    body = _body(text)
    for element in list(body.iterdescendants()):
        if _is_not_prose(element):
            element.drop_tree()
    # Without its formula a sentence says something else.
    for holder in body.xpath(".//*[self::p or self::li or self::dd][.//math]"):
        holder.drop_tree()
    remove_unseen(body)
    figures = _take_figures(body)
    # The cells of tables and information boxes are no sentences, but their pictures count.
    boxes = {box for box in body.iter() if box.tag == "table" or "infobox" in box.classes}
    parts = [
        found.part
        for found in find_parts(body, figures)
        if isinstance(found.part, Figure)
        or boxes.isdisjoint([found.element, *found.element.iterancestors()])
    ]
    while parts and isinstance(last := parts[-1], Block) and last.kind == "heading":
        parts.pop()
    return parts


def plain(markup: object) -> str:
    """The text of a field of metadata, which may hold HTML."""
    body = _body(str(markup))
    remove_unseen(body)
    return _text(body)


def _body(text: str) -> HtmlElement:
    body = parse_html(f"<body><div>{text}</div></body>").body
    assert body is not None
    return body


def _is_not_prose(element: HtmlElement) -> bool:
    named = not _NOT_PROSE.isdisjoint(element.classes) or element.tag == "pre"
    opens_with_link = len(element) and not tidy(element.text or "") and element[0].tag == "a"
    outward = element.tag == "li" and opens_with_link and "external" in element[0].classes
    return bool(named or outward or element.get("role") in ("navigation", "note"))


def _text(element: HtmlElement) -> str:
    parts = (found.part for found in find_parts(element, {}))
    return " ".join(part.text for part in parts if isinstance(part, Block))


def _take_figures(body: HtmlElement) -> dict[HtmlElement, Figure]:
    figures, names = {}, set()
    for image in body.iter("img"):
        if (name := _file_name(image)) and name not in names and not is_declared_icon(image):
            figures[image] = Figure((name,), tidy(image.get("alt", "")), _caption(image))
            names.add(name)
    for caption in _captions(body):
        caption.drop_tree()
    return figures


def _captions(holder: HtmlElement) -> list[HtmlElement]:
    return [
        element
        for element in holder.iterdescendants()
        if element.tag == "figcaption" or not _CAPTIONS.isdisjoint(element.classes)
    ]


def _caption(image: HtmlElement) -> str:
    for holder in image.iterancestors():
        if holder.tag in ("figure", "td") or not _FRAMES.isdisjoint(holder.classes):
            return next(map(_text, _captions(holder)), "")
    return ""


def _file_name(image: HtmlElement) -> str:
    """Without its namespace, whose name differs by language."""
    link = next(image.iterancestors("a"), None)
    described = link is not None and {"mw-file-description", "image"} & set(link.classes)
    page = image.get("resource") or (link.get("href", "") if link is not None and described else "")
    if named := re.search(r"[^/=:]+:(?!//)([^?&#]+)", re.sub(r"^(https?:)?//[^/]+", "", page)):
        name = named[1]
    else:
        path = image.get("src", "").partition("?")[0].split("/")
        name = path[-2] if "thumb" in path[:-2] else path[-1]
    name = tidy(unquote(name).replace("_", " "))
    return name if "." in name and "|" not in name else ""

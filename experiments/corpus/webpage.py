"""The main content of a saved HTML page.

trafilatura says which text is the main text, but loses captions, credits and many images. So the
parts come from the page's own tree, and those that lie in trafilatura's text are kept.
"""

import copy
import logging
import re
import warnings
from collections.abc import Sequence
from html import unescape

from lxml import etree, html
from lxml.html import HtmlElement

from experiments.corpus.documents import Block
from experiments.corpus.markup import Found, find_parts, remove_unseen, take_figures
from experiments.corpus.parsed import Figure, ParsedPage, tidy
from experiments.corpus.sites import host_of
from experiments.errors import InputError

# Text of this many letters does not turn up in the main text by chance.
TELLING = 40
# Marks a page that was reduced to its main content when it was saved.
GENERATOR = "studyplatform fetchcorpus"
_COMMENTS = {"comments", "comment-list", "kommentare", "commentaires", "comentarios"}
_FURNITURE = re.compile(
    r"(?<![a-z])(logo|icon|avatar|ads?|advert\w*|banner|share|social|related|sidebar|promo"
    r"|newsletter|comments?|recommended|teaser)(?![a-z])",
    re.I,
)


# Browsers read these labels as the larger encodings that pages so labelled really use.
_MEANT = {"iso-8859-1": "cp1252", "latin1": "cp1252", "us-ascii": "cp1252", "iso-8859-9": "cp1254"}
_MEANT |= {"gb2312": "gb18030", "gbk": "gb18030", "shift_jis": "cp932", "euc-kr": "cp949"}
_MEANT |= {"big5": "cp950", "utf-16": ""}

# It warns of every page without a main text, which the researcher is told in their own terms.
logging.getLogger("trafilatura").setLevel(logging.CRITICAL)


def declared_encoding(data: bytes) -> str:
    match = re.search(
        rb"""<(?:meta[^<>]+charset|\?xml[^<>]+encoding)\s*=["'\s]*([\w-]+)""", data, re.I
    )
    return meant_encoding(match[1].decode().lower() if match else "")


def meant_encoding(label: str) -> str:
    return _MEANT.get(label, label)


def read_webpage(text: str) -> ParsedPage:
    tree = parse_html(text)
    title, url = _title(tree), _url(tree, text)
    body = tree.find("body")
    if body is None:
        return ParsedPage(title, (), url)
    remove_unseen(body)
    main = body.find("main")
    if main is not None and GENERATOR in tree.xpath("//meta[@name='generator']/@content"):
        return ParsedPage(
            title, tuple(one.part for one in find_parts(main, take_figures(main))), url
        )
    _remove_comments_and_teasers(body)
    figures = take_figures(body)
    found = list(find_parts(body, figures))
    return ParsedPage(title, tuple(_main_parts(found, _main_lines(tree))), url)


def parse_html(text: str) -> HtmlElement:
    parser = html.HTMLParser(
        encoding="utf-8", remove_comments=True, remove_pis=True, huge_tree=True
    )
    # Browsers show what follows a stray closing tag; libxml2 would drop it.
    text = re.sub(r"</(body|html)\s*>", "", text, flags=re.I)
    try:
        return html.document_fromstring(text.encode(errors="replace"), parser)
    except etree.ParserError as error:
        raise InputError("The page is empty. Save it again.") from error


def _title(tree: HtmlElement) -> str:
    stated = tree.xpath("string(//meta[@property='og:title']/@content)")
    title = tidy(stated) or tidy(tree.findtext("head/title") or "")
    headings = [text for heading in tree.iter("h1") if (text := tidy(heading.text_content()))]
    # A title often adds the site's name to the headline.
    headline = max((heading for heading in headings if heading in title), key=len, default="")
    if len(headline) > len(title) / 3:
        return headline
    return title or next(iter(headings), "")


def _url(tree: HtmlElement, text: str) -> str:
    """The address that the page gives for itself, or that the browser noted when saving it."""
    stated = tree.xpath("//link[@rel='canonical']/@href | //meta[@property='og:url']/@content")
    noted = re.findall(r"<!-- saved from url=\(\d+\)(\S+)", text[:2000])
    return next((tidy(url) for url in (*noted, *stated) if host_of(tidy(url))), "")


def _remove_comments_and_teasers(body: HtmlElement) -> None:
    """Drop two kinds of prose that trafilatura at times takes for a part of the article."""
    for element in list(body.iterdescendants("div", "section", "ol", "ul")):
        names = {*element.get("class", "").lower().split(), element.get("id", "").lower()}
        if names & _COMMENTS and element.find(".//h1") is None:
            element.drop_tree()
    for heading in body.xpath(".//*[self::h2 or self::h3 or self::h4][a[@href]]"):
        excerpt = heading.getnext()
        cut_short = excerpt is not None and tidy(excerpt.text_content()).endswith(("...", "…"))
        if cut_short and len(excerpt.text_content()) < 500:
            heading.drop_tree()
            excerpt.drop_tree()


def _main_lines(tree: HtmlElement) -> list[str]:
    with warnings.catch_warnings(action="ignore"):  # of the proxy support that it lacks
        import trafilatura

    main = trafilatura.extract(copy.deepcopy(tree), include_comments=False, fast=True)
    return [_letters(line) for line in re.split(r"[\n|]", main or "")]


def _letters(text: str) -> str:
    # trafilatura decodes entities once more than a browser does.
    return re.sub(r"[\W_]+", "", tidy(unescape(text)))


def _main_parts(found: Sequence[Found], lines: Sequence[str]) -> list[Block | Figure]:
    whole, exact = "".join(lines), set(lines) - {""}
    texts = {entry: _letters(entry.part.text) for entry in found if isinstance(entry.part, Block)}
    telling = [entry for entry, text in texts.items() if _lies_in(text, whole)]
    anchors = [entry.element for entry in telling] or [entry.element for entry in found]
    if not anchors:
        return []
    region = _region(anchors)
    kept = set(telling)
    parts: list[Block | Figure] = []
    for entry in found:
        wanted = entry not in texts or texts[entry] in exact
        if entry in kept or (wanted and _is_content(entry.element, region, anchors)):
            parts.append(entry.part)
    return _trimmed(parts)


def _trimmed(parts: Sequence[Block | Figure]) -> list[Block | Figure]:
    """Without repeats, as of pull quotes, or last lines that introduce what was left out."""
    kept: list[Block | Figure] = []
    seen = set()
    for part in parts:
        short = isinstance(part, Block) and len(part.text) < TELLING
        if part not in seen or (short and part != kept[-1]):
            kept.append(part)
            seen.add(part)
    while kept and isinstance(last := kept[-1], Block):
        if last.kind != "heading" and not last.text.endswith(":"):
            break
        kept.pop()
    return kept


def _lies_in(text: str, whole: str) -> bool:
    """Whether most of a long text is in `whole`: trafilatura drops a few inline elements."""
    if len(text) < TELLING:
        return False
    pieces = [text[start : start + 20] for start in range(0, len(text) - 19, 20)]
    return text in whole or sum(piece in whole for piece in pieces) > 0.7 * len(pieces)


def _region(anchors: Sequence[HtmlElement]) -> HtmlElement:
    """The article around the main text, or else the closest element that holds all of it."""
    paths = [[anchor, *anchor.iterancestors()] for anchor in (anchors[0], anchors[-1])]
    shared = [element for element in paths[0] if element in paths[1]]
    containers = [element for element in shared if element.tag not in ("p", "img")]
    return next((one for one in containers if one.tag in ("article", "main")), containers[0])


def _is_content(element: HtmlElement, region: HtmlElement, anchors: Sequence[HtmlElement]) -> bool:
    """Whether an element lies in `region`, and in none of its menus, adverts or teasers."""
    for holder in (element, *element.iterancestors()):
        if holder is region:
            return True
        names = f"{holder.get('class', '')} {holder.get('id', '')}"
        furniture = holder.tag in ("nav", "aside", "footer") or _FURNITURE.search(names)
        if furniture and holder not in anchors[len(anchors) // 2].iterancestors():
            return False
    return False

"""A page of any other site: its main content, and what it says of its author and licence."""

import re
from contextlib import suppress
from dataclasses import replace
from pathlib import PurePosixPath
from urllib.parse import unquote, urljoin, urlsplit

from experiments.corpus.documents import Block
from experiments.corpus.parsed import Figure, ParsedPage, tidy
from experiments.corpus.plaintext import read_markdown, read_plain
from experiments.corpus.sites import host_of
from experiments.corpus.text import decode
from experiments.corpus.webpage import declared_encoding, meant_encoding, parse_html, read_webpage
from experiments.errors import InputError
from experiments.fetching.articles import Article
from experiments.fetching.store import Store
from experiments.fetching.web import FetchError, Reply, Web

_PLAIN = {"text/plain": read_plain, "text/markdown": read_markdown}
_HTML = ("text/html", "application/xhtml+xml", "")
_COMMONS = re.compile(r"creativecommons\.org/licenses/([a-z-]+)/(\d\.\d)")


def fetch_page(address: str, web: Web, store: Store) -> Article:
    def fetch() -> Article:
        try:
            article = _read(web.get(address, robots=True), store)
        except InputError as error:
            raise FetchError(str(error)) from error
        except RecursionError as error:
            raise FetchError("Its tags nest too deeply.") from error
        if all(isinstance(part, Block) and part.kind == "heading" for part in article.parts):
            raise FetchError("It has no main text; it may need scripts. Save it from a browser.")
        return article

    return store.once(f"page {address}", Article, fetch)


def _read(reply: Reply, store: Store) -> Article:
    kind, _, parameters = reply.headers.get("Content-Type", "").lower().partition(";")
    kind, url, host = kind.strip(), reply.url, host_of(reply.url)
    name = tidy(PurePosixPath(unquote(urlsplit(url).path)).stem.replace("_", " ")) or host
    if kind.startswith("image/"):
        store.add_image(url, reply.body)
        return Article(title=name, url=url, parts=(Figure((url,)),), author=host)
    if kind not in (*_PLAIN, *_HTML):
        raise FetchError(f"It is {kind}, not a web page, text or image.")
    stated = re.search(r"""charset=["' ]*([\w-]+)""", parameters)
    declared = meant_encoding(stated[1]) if stated else declared_encoding(reply.body)
    text = decode(reply.body, url, declared=declared).text
    if kind in _PLAIN:
        parsed = _PLAIN[kind](text)
        return Article(title=parsed.title or name, url=url, parts=_parts(parsed, url), author=host)
    parsed, tree = read_webpage(text), parse_html(text)
    base = _joined(url, tree.xpath("string(//base/@href)")) or url
    rights = tree.xpath("string(//*[contains(concat(' ', @rel, ' '), ' license ')]/@href)")
    return Article(
        title=parsed.title or name,
        url=url,
        parts=_parts(parsed, base),
        author=tidy(tree.xpath("string(//meta[@name='author']/@content)")) or host,
        licence=_licence(_joined(base, rights)) if rights else "",
    )


def _parts(parsed: ParsedPage, base: str) -> tuple[Block | Figure, ...]:
    return tuple(
        replace(part, sources=tuple(filter(None, (_joined(base, one) for one in part.sources))))
        if isinstance(part, Figure)
        else part
        for part in parsed.parts
    )


def _joined(base: str, address: str) -> str:
    with suppress(ValueError):
        return urljoin(base, address.strip())
    return ""


def _licence(address: str) -> str:
    named = _COMMONS.search(address)
    return f"CC {named[1].upper()} {named[2]} ({address})" if named else address

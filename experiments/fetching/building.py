"""From queries and addresses to a folder of saved pages with its index.

Every run goes through the whole order, and the store answers for what it has. So a second run
both resumes and retries, and ends in the same files as a run that was never disturbed.
"""

import re
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple
from urllib.parse import unquote, urldefrag

from experiments.corpus.documents import Block
from experiments.corpus.parsed import Figure, tidy
from experiments.fetching.articles import Article, as_html
from experiments.fetching.lists import Listed, read_addresses
from experiments.fetching.store import Store, digest
from experiments.fetching.web import FetchError, Web
from experiments.fetching.webpages import fetch_page
from experiments.fetching.wiki import FILES_AT_ONCE, Wiki, article_at

INDEX, CREDITS, FAILED, LEFT_OUT = "index.csv", "credits.csv", "failed.csv", "left-out.csv"
UNWANTED = "unwanted.txt"
# A figure may offer its image at a dozen sizes.
_MOST_SOURCES = 3


@dataclass(frozen=True)
class Order:
    """`pages` is for each query, and `images` for each page."""

    api: str
    queries: Sequence[str]
    addresses: Sequence[Listed]
    pages: int
    images: int


class Miss(NamedTuple):
    """`kind` is search, page or image. `needed_by` is the queries or the page that led to it."""

    kind: str
    address: str
    needed_by: str
    reason: str


class Credit(NamedTuple):
    kind: str
    file: str
    source: str
    author: str
    licence: str
    needed_by: str
    fetched: str


@dataclass
class Outcome:
    """What `failed` may arrive on another run. What is `left_out` will not."""

    pages: dict[str, Article] = field(default_factory=dict)
    images: dict[str, Credit] = field(default_factory=dict)
    failed: list[Miss] = field(default_factory=list)
    left_out: list[Miss] = field(default_factory=list)


class _Offer(NamedTuple):
    """A figure whose sources are addresses. `page` describes the image, if any does."""

    place: int
    figure: Figure
    author: str
    licence: str = ""
    page: str = ""


class Build:
    def __init__(self, order: Order, web: Web, store: Store, notify: Callable[[str], None]) -> None:
        self._order, self._web, self._store, self._notify = order, web, store, notify
        self._outcome = Outcome()
        self._credits: list[Credit] = []
        self._failures: dict[str, FetchError] = {}
        unwanted = store.root / UNWANTED
        listed, notes = read_addresses(unwanted) if unwanted.exists() else ([], [])
        for note in notes:
            notify(f"Note: {note}")
        self._unwanted = {_comparable(entry.url) for entry in listed}

    def run(self) -> Outcome:
        wanted = [*self._search(), *((entry, None, "") for entry in self._order.addresses)]
        began, downloaded = time.monotonic(), 0
        for done, (entry, on_wiki, queries) in enumerate(wanted, 1):
            before = self._web.requests
            self._page(entry, on_wiki or article_at(entry.url, self._order.api), queries)
            if self._web.requests > before:
                downloaded += 1
                minutes = (time.monotonic() - began) / downloaded * (len(wanted) - done) / 60
                left = f" (about {minutes:.0f} min left)" if minutes >= 1 else ""
                self._notify(f"Page {done} of {len(wanted)}: {entry.url}{left}")
        self._write_tables()
        return self._outcome

    def _search(self) -> list[tuple[Listed, tuple[str, str] | None, str]]:
        api, queries = self._order.api, list(dict.fromkeys(self._order.queries))
        found: dict[str, list[str]] = {}
        for done, query in enumerate(queries, 1):
            try:
                titles = Wiki(api, self._web, self._store).search(query, self._order.pages)
            except FetchError as error:
                self._outcome.failed.append(Miss("search", query, "", str(error)))
                continue
            self._notify(f"Search {done} of {len(queries)}: {query!r} finds {len(titles)}")
            if not titles:
                self._outcome.left_out.append(Miss("search", query, "", "It finds no article."))
            for title in titles:
                found.setdefault(title, []).append(query)
        return [(Listed(title), (api, title), "; ".join(by)) for title, by in found.items()]

    def _page(self, entry: Listed, on_wiki: tuple[str, str] | None, queries: str) -> None:
        wiki = Wiki(on_wiki[0], self._web, self._store) if on_wiki else None
        if self._is_unwanted("page", queries, entry.url):
            return
        try:
            if wiki and on_wiki:
                article = wiki.article(on_wiki[1])
            else:
                article = fetch_page(urldefrag(entry.url).url, self._web, self._store)
        except FetchError as error:
            self._outcome.failed.append(Miss("page", entry.url, queries, str(error)))
            return
        name = "-".join(re.findall(r"[a-z0-9]+", article.title.lower()))[:50].strip("-")
        file = f"{name or 'page'}-{digest(article.url)[:8]}.html"
        source = article.permalink or article.url
        if file in self._outcome.pages or self._is_unwanted("page", queries, article.url, source):
            return
        if not article.parts:
            self._outcome.left_out.append(Miss("page", article.url, queries, "It has no prose."))
            return
        given = {"title": entry.title, "licence": entry.licence, "author": entry.credit}
        article = article.model_copy(update={key: tidy(v) for key, v in given.items() if v})
        saved = self._figures(article, wiki)
        parts = (
            part if isinstance(part, Block) else saved.get(place)
            for place, part in enumerate(article.parts)
        )
        self._store.write(file, as_html(article, filter(None, parts)).encode())
        self._outcome.pages[file] = article
        rights = (article.author, article.licence)
        self._credits.append(Credit("page", file, source, *rights, queries, article.fetched))

    def _figures(self, article: Article, wiki: Wiki | None) -> dict[int, Figure]:
        """The first figures, by their place. One that fails keeps its turn for a later run."""
        figures = [(n, part) for n, part in enumerate(article.parts) if isinstance(part, Figure)]
        offers = self._wiki_offers(article, figures, wiki) if wiki else _offers(article, figures)
        allowed = (
            offer
            for offer in offers
            if not self._is_unwanted("image", article.url, offer.page, *offer.figure.sources)
        )
        saved = {}
        for _, offer in zip(range(self._order.images), allowed, strict=False):
            if file := self._image(offer, article):
                credit = ", ".join(filter(None, [offer.author, offer.licence, offer.page]))
                saved[offer.place] = replace(offer.figure, sources=(file,), credit=credit)
        return saved

    def _wiki_offers(
        self, article: Article, figures: list[tuple[int, Figure]], wiki: Wiki
    ) -> Iterator[_Offer]:
        for start in range(0, len(figures), FILES_AT_ONCE):
            batch = figures[start : start + FILES_AT_ONCE]
            try:
                files = wiki.files([figure.sources[0] for _, figure in batch])
            except FetchError as error:
                names = f"the credits of {len(batch)} images"
                self._outcome.failed.append(Miss("image", names, article.url, str(error)))
                return
            for place, figure in batch:
                file = files[figure.sources[0]]
                if file.unusable:
                    address = file.page or figure.sources[0]
                    self._outcome.left_out.append(
                        Miss("image", address, article.url, file.unusable)
                    )
                else:
                    figure = replace(figure, sources=(file.thumbnail,))
                    yield _Offer(place, figure, file.author, file.licence, file.page)

    def _image(self, offer: _Offer, article: Article) -> str | None:
        remote = [one for one in offer.figure.sources if not one.startswith("data:")]
        if not remote:
            return next(iter(offer.figure.sources), None)
        remote = sorted(remote[:_MOST_SOURCES], key=lambda one: not self._store.image(one))
        for address in remote:
            # The API hands out its thumbnails to be fetched, whatever crawlers are told.
            if file := self._download(address, robots=not offer.page):
                rights = (offer.page or address, offer.author, offer.licence)
                credit = Credit("image", file, *rights, article.url, article.fetched)
                self._outcome.images.setdefault(file, credit)
                return file
        reason = str(self._failures[remote[0]])
        self._outcome.failed.append(Miss("image", remote[0], article.url, reason))
        return None

    def _download(self, address: str, robots: bool) -> str | None:
        if not self._store.image(address) and address not in self._failures:
            try:
                self._store.add_image(address, self._web.get(address, robots=robots).body)
            except FetchError as error:
                self._failures[address] = error
        return self._store.image(address)

    def _is_unwanted(self, kind: str, needed_by: str, *addresses: str) -> bool:
        listed = [address for address in addresses if _comparable(address) in self._unwanted]
        if listed:
            self._outcome.left_out.append(Miss(kind, listed[0], needed_by, f"It is in {UNWANTED}."))
        return bool(listed)

    def _write_tables(self) -> None:
        """The index comes last, so a first run that is killed leaves no corpus to publish."""
        outcome = self._outcome
        self._store.write_table(CREDITS, Credit._fields, [*self._credits, *outcome.images.values()])
        self._store.write_table(FAILED, Miss._fields, outcome.failed)
        self._store.write_table(LEFT_OUT, Miss._fields, outcome.left_out)
        if outcome.pages:
            # These would get a mark against formulas, which participants would then see.
            entries = (
                (file, page.url, *(text.lstrip("=+-@' ") for text in (page.licence, page.credit)))
                for file, page in outcome.pages.items()
            )
            self._store.write_table(INDEX, ("file", "url", "licence", "credit"), entries)


def _offers(article: Article, figures: list[tuple[int, Figure]]) -> Iterator[_Offer]:
    """An image with a credit of its own may not be under the page's licence."""
    for place, figure in figures:
        rights = (figure.credit, "") if figure.credit else (article.author, article.licence)
        yield _Offer(place, figure, *rights)


def _comparable(address: str) -> str:
    return re.sub(r"^https?://", "", unquote(address.partition("#")[0])).rstrip("/")

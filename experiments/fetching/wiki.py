"""A wiki, through MediaWiki's Action API: searches, articles, and who made their images."""

import json
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any
from urllib.parse import quote, unquote, urlencode, urljoin, urlsplit

from experiments.corpus.documents import Frozen
from experiments.corpus.sites import host_of
from experiments.errors import InputError
from experiments.fetching.articles import Article
from experiments.fetching.store import Store
from experiments.fetching.web import BusyError, FetchError, Reply, Web, retry_after
from experiments.fetching.wikipages import plain, read_article

MAXLAG = 5
# One of the few widths at which Wikimedia serves thumbnails.
THUMBNAIL_WIDTH = 500
# The API takes 50 at once, but asks for few where it must gather their metadata.
FILES_AT_ONCE = 20
_FIELDS = "Artist|Attribution|Credit|LicenseShortName|LicenseUrl|UsageTerms|NonFree"
_PASSING = re.compile(r"maxlag|ratelimited|readonly|.*too-busy.*|internal_api_error_DB.*")
_UNFREE = re.compile(r"fair[ -](use|dealing)|non-?free|all rights reserved", re.I)
_LONGEST_NAME = 200


class Site(Frozen):
    name: str
    licence: str
    # `$1` stands for a title.
    articles: str
    script: str


class Hits(Frozen):
    titles: tuple[str, ...]


class WikiFile(Frozen):
    """`unusable` says why it must be left out, if it must."""

    page: str = ""
    thumbnail: str = ""
    author: str = ""
    licence: str = ""
    unusable: str = ""


class WikiFiles(Frozen):
    by_name: dict[str, WikiFile]


def api_address(wiki: str) -> str:
    """From a Wikipedia's language code, or any MediaWiki's api.php."""
    code = wiki.strip().lower().replace("_", "-")
    if chinese := re.fullmatch(r"zh(-han[st]|-cn|-tw|-hk|-mo|-sg|-my)*", code):
        return f"https://zh.wikipedia.org/w/api.php?variant=zh{chinese[1] or '-hans'}"
    # A study's language may name a script and a region, which no Wikipedia has in its name.
    code = re.sub(r"(-latn|-cyrl|-arab)?(-[a-z]{2}|-\d{3})?$", "", code, count=1)
    if re.fullmatch(r"simple|[a-z]{2,3}(-[a-z]{3,})*", code):
        return f"https://{code}.wikipedia.org/w/api.php"
    if host_of(wiki) and urlsplit(wiki).path.endswith("api.php"):
        return wiki
    raise InputError(
        f"--wiki: {wiki!r} is neither a Wikipedia's language code, such as de, nor a wiki's "
        "address that ends in api.php."
    )


def article_at(address: str, api: str) -> tuple[str, str] | None:
    """The API and the title, if this is an article of a Wikipedia or of the wiki at `api`."""
    parts = urlsplit(address)
    if not parts.path.startswith("/wiki/") or "oldid=" in parts.query:
        return None
    title = unquote(parts.path.removeprefix("/wiki/")).replace("_", " ")
    if parts.netloc.lower() == urlsplit(api).netloc.lower():
        return api, title
    language = re.fullmatch(r"(?!www\.)([a-z-]+)(\.m)?\.wikipedia\.org", host_of(address))
    return (f"https://{language[1]}.wikipedia.org/w/api.php", title) if language else None


class Wiki:
    def __init__(self, api: str, web: Web, store: Store) -> None:
        self.api, self._web, self._store = api, web, store

    def search(self, query: str, count: int) -> tuple[str, ...]:
        """The titles of the best articles, in the wiki's order."""

        def fetch() -> Hits:
            titles: dict[str, None] = {}
            asked = {"srsearch": query, "srnamespace": 0, "srlimit": min(count, 50), "srprop": ""}
            with _as_documented():
                for answer in self._query(list="search", **asked):
                    titles |= dict.fromkeys(hit["title"] for hit in answer["search"])
                    if len(titles) >= count:
                        break
                return Hits(titles=tuple(titles)[:count])

        return self._store.once(f"{self.api} search {count} {query}", Hits, fetch).titles

    def article(self, title: str) -> Article:
        """One that only lists the meanings of a word has no parts."""

        def fetch() -> Article:
            site = self._site()
            with _as_documented():
                page = self._ask(
                    action="parse",
                    page=title,
                    prop="text|revid|properties",
                    redirects=1,
                    disableeditsection=1,
                    disablelimitreport=1,
                )["parse"]
                listing = "disambiguation" in page.get("properties", ())
                path = quote(page["title"].replace(" ", "_"), safe="/:(),'!*")
                return Article(
                    title=page["title"],
                    url=site.articles.replace("$1", path),
                    parts=() if listing else tuple(read_article(page["text"])),
                    author=site.name,
                    licence=site.licence,
                    permalink=f"{site.script}?oldid={page['revid']}",
                )

        return self._store.once(f"{self.api} article {title}", Article, fetch)

    def files(self, names: Sequence[str]) -> dict[str, WikiFile]:
        """At most `FILES_AT_ONCE`."""
        key = f"{self.api} files {'|'.join(names)}"
        return self._store.once(key, WikiFiles, lambda: self._files(names)).by_name

    def _files(self, names: Sequence[str]) -> WikiFiles:
        titles = {name: f"File:{name}" for name in names}
        answers = self._query(
            titles="|".join(titles.values()),
            prop="imageinfo",
            iiprop="url|extmetadata|badfile",
            iiurlwidth=THUMBNAIL_WIDTH,
            iiextmetadatafilter=_FIELDS,
        )
        found: dict[str, WikiFile] = {}
        with _as_documented():
            for answer in answers:
                renamed = {one["from"]: one["to"] for one in answer.get("normalized", ())}
                titles = {name: renamed.get(title, title) for name, title in titles.items()}
                # A file on Commons is "missing" from the wiki, yet has its information.
                for page in answer["pages"]:
                    if page.get("imageinfo"):
                        found.setdefault(page["title"], self._file(page))
                # For a single file, what follows is its older versions.
                if found.keys() >= set(titles.values()):
                    break
        unknown = WikiFile(unusable="The wiki has no such file.")
        return WikiFiles(
            by_name={name: found.get(title, unknown) for name, title in titles.items()}
        )

    def _file(self, page: dict[str, Any]) -> WikiFile:
        info = page["imageinfo"][0]
        metadata = info.get("extmetadata") or {}
        fields = {key: plain(field.get("value", "")) for key, field in metadata.items()}
        licence = fields.get("LicenseShortName") or fields.get("UsageTerms", "")
        author = fields.get("Attribution") or fields.get("Artist") or fields.get("Credit", "")
        unusable = ""
        if fields.get("NonFree", "").lower() not in ("", "0", "false") or _UNFREE.search(licence):
            unusable = "It is not freely licensed."
        elif not licence:
            unusable = "It states no licence."
        elif page.get("badfile"):
            unusable = "The wiki restricts where it may be shown."
        elif not info.get("thumburl"):
            unusable = "The wiki has no thumbnail of it."
        return WikiFile(
            page=urljoin(self.api, info.get("descriptionurl", "")),
            thumbnail=urljoin(self.api, info.get("thumburl", "")),
            author=author if len(author) <= _LONGEST_NAME else f"{author[:_LONGEST_NAME]}…",
            licence=self._licence(licence, fields.get("LicenseUrl", "")),
            unusable=unusable,
        )

    def _licence(self, name: str, address: str) -> str:
        return f"{name} ({urljoin(self.api, address)})" if name and address else name

    def _site(self) -> Site:
        def fetch() -> Site:
            with _as_documented():
                answer = next(self._query(meta="siteinfo", siprop="general|rightsinfo"))
                general, rights = answer["general"], answer.get("rightsinfo") or {}
                server = urljoin(self.api, general["server"])
                return Site(
                    name=general["sitename"],
                    licence=self._licence(rights.get("text", ""), rights.get("url", "")),
                    articles=server + general["articlepath"],
                    script=server + general["script"],
                )

        return self._store.once(f"{self.api} site", Site, fetch)

    def _query(self, **asked: Any) -> Iterator[dict[str, Any]]:
        """Each part of the answer. The whole of `continue` goes back, whatever its keys."""
        following: dict[str, Any] = {}
        while True:
            answer = self._ask(action="query", **asked, **following)
            yield answer["query"]
            if answer.get("continue", following) == following:
                return
            following = answer["continue"]

    def _ask(self, **asked: Any) -> dict[str, Any]:
        query = urlencode(asked | {"format": "json", "formatversion": 2, "maxlag": MAXLAG})
        address = f"{self.api}{'&' if '?' in self.api else '?'}{query}"
        # robots.txt is for crawlers of pages. The API has rules of its own, which these follow.
        answer: dict[str, Any] = json.loads(self._web.get(address, robots=False, check=_check).body)
        return answer


def _check(reply: Reply) -> None:
    if error := json.loads(reply.body).get("error"):
        cause = f"The wiki answered {error['code']}: {plain(error.get('info', '')).rstrip('.')}."
        if _PASSING.fullmatch(error["code"]):
            raise BusyError(cause, retry_after(reply.headers))
        raise FetchError(cause)


@contextmanager
def _as_documented() -> Iterator[None]:
    try:
        yield
    except (LookupError, TypeError, ValueError, AttributeError, RecursionError) as error:
        raise FetchError("The answer is not that of MediaWiki's API. Check --wiki.") from error

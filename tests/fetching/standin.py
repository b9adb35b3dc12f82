"""A web server with a wiki, written from MediaWiki's API documentation. All on it is synthetic.

It has list=search, action=parse, prop=imageinfo and meta=siteinfo, in format version 2.
"""

import io
import json
import random
import threading
from contextlib import contextmanager
from functools import cache
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import NamedTuple
from urllib.parse import parse_qsl, quote, unquote, urlsplit

from PIL import Image

# The API may give fewer than were asked for, and the rest after `continue`.
AT_ONCE = 2
FREE = {
    "Artist": '<a href="//wiki.example/User:One">Synthetic Author &amp; Co</a>',
    "LicenseShortName": "CC BY 4.0",
    "LicenseUrl": "https://licences.example/by/4.0",
}


class Answer(NamedTuple):
    body: bytes = b""
    status: int = 200
    headers: dict = {}


def html(text, charset="utf-8"):
    return Answer(text.encode(charset), headers={"Content-Type": f"text/html; charset={charset}"})


def api_error(code, info, **headers):
    return Answer(json.dumps({"error": {"code": code, "info": info}}).encode(), headers=headers)


@cache
def picture(name):
    data, colour = io.BytesIO(), tuple(random.Random(name).randbytes(3))
    Image.new("RGB", (120, 90), colour).save(data, "PNG")
    return Answer(data.getvalue(), headers={"Content-Type": "image/png"})


def image(name, width=250):
    path = quote(name.replace(" ", "_"))
    return (
        f'<a href="/wiki/Datei:{path}" class="mw-file-description"><img width="{width}" '
        f'src="//media.example/thumb/a/ab/{path}/{width}px-{path}" class="mw-file-element"></a>'
    )


def figure(name, caption):
    return (
        f'<figure typeof="mw:File/Thumb">{image(name)}<figcaption>{caption}</figcaption></figure>'
    )


class StandIn(ThreadingHTTPServer):
    """`trouble` maps a part of an address to answers that are given first, once each.

    An answer may be a function, which is called when it is due.
    """

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.api = f"{self.url}/w/api.php"
        self.articles, self.files, self.results, self.paths, self.trouble = {}, {}, {}, {}, {}
        self.asked, self.agents = [], set()

    def answer(self, address):
        self.asked.append(unquote(address))
        for part, answers in self.trouble.items():
            if part in unquote(address) and answers:
                answer = answers.pop(0)
                return answer() if callable(answer) else answer
        parts = urlsplit(address)
        if parts.path == "/w/api.php":
            return self._api(dict(parse_qsl(parts.query, keep_blank_values=True)))
        if parts.path.startswith("/media/"):
            return picture(parts.path)
        return self.paths.get(parts.path, Answer(status=404))

    def _api(self, asked):
        if (asked["format"], asked["formatversion"], asked["maxlag"]) != ("json", "2", "5"):
            return api_error("badvalue", "Ask for JSON in version 2, with maxlag.")
        if {"sroffset", "iicontinue", "iistart"} & asked.keys() and "continue" not in asked:
            return api_error("badcontinue", "Send back all of `continue`.")
        if asked["action"] == "parse" and asked["page"] not in self.articles:
            return api_error("missingtitle", "There is no such page.")
        module = asked.get("list") or asked.get("meta") or asked["prop"]
        answer = getattr(self, "_parse" if asked["action"] == "parse" else f"_{module}")(asked)
        return Answer(json.dumps(answer).encode(), headers={"Content-Type": "application/json"})

    def _siteinfo(self, asked):
        general = {"sitename": "Synthetic Wiki", "server": self.url.removeprefix("http:")}
        general |= {"articlepath": "/wiki/$1", "script": "/w/index.php"}
        rights = {"text": "CC BY-SA 4.0", "url": "https://licences.example/by-sa/4.0"}
        return {"batchcomplete": True, "query": {"general": general, "rightsinfo": rights}}

    def _search(self, asked):
        titles, start = self.results.get(asked["srsearch"], []), int(asked.get("sroffset", 0))
        end = start + min(AT_ONCE, int(asked["srlimit"]))
        more = {"continue": {"sroffset": end, "continue": "-||"}} if end < len(titles) else {}
        return more | {"query": {"search": [{"ns": 0, "title": one} for one in titles[start:end]]}}

    def _parse(self, asked):
        title = asked["page"]
        page = {"title": title, "revid": 1000 + list(self.articles).index(title)}
        text = f'<div class="mw-content-ltr mw-parser-output">{self.articles[title]}</div>'
        properties = {"disambiguation": ""} if "may refer to" in text else {}
        return {"parse": page | {"text": text, "properties": properties}}

    def _imageinfo(self, asked):
        """As on a German wiki whose files are on Commons."""
        titles = sorted(asked["titles"].split("|"))
        names = [title.removeprefix("File:") for title in titles]
        start = int(asked.get("iicontinue", 0))
        pages = [{"ns": 6, "title": f"Datei:{name}", "missing": True} for name in names]
        for name, page in list(zip(names, pages, strict=True))[start : start + AT_ONCE]:
            if name in self.files:
                path, fields = quote(name.replace(" ", "_")), self.files[name]
                info = {
                    "thumburl": f"{self.url}/media/{asked['iiurlwidth']}px-{path}",
                    "descriptionurl": f"{self.url}/wiki/File:{path}",
                    "extmetadata": {key: {"value": value} for key, value in fields.items()} or [],
                }
                page |= {"known": True, "imagerepository": "shared", "imageinfo": [info]}
        more = {}
        if start + AT_ONCE < len(names):
            more = {"continue": {"iicontinue": str(start + AT_ONCE), "continue": "||"}}
        elif len(names) == 1 and "iistart" not in asked:
            more = {"continue": {"iistart": "2001-01-01T00:00:00Z", "continue": "||"}}
        renamed = [{"from": f"File:{name}", "to": f"Datei:{name}"} for name in names]
        return more | {"query": {"normalized": renamed, "pages": pages}}


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.agents.add(self.headers["User-Agent"])
        if (answer := self.server.answer(self.path)) is None:
            return
        self.send_response(answer.status)
        for name, value in ({"Content-Length": len(answer.body)} | answer.headers).items():
            self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(answer.body)

    def log_message(self, *arguments):
        pass


@contextmanager
def serving():
    with StandIn() as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()

"""Every reader of users' files, with a small synthetic file and a way to compare what it read."""

import json
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from analysis.statistics.tidy import TableRequest, analyse_table
from experiments.corpus.kinds import KINDS, recognise
from experiments.corpus.tables import read_table
from experiments.design.loading import read_design
from experiments.design.media import read_captions
from experiments.fetching.lists import read_addresses
from experiments.scaling.reading import read_matrix
from tests.corpus.samples import ROOFS, TREES, WIND, write


class Reader(NamedTuple):
    """`mark` is in the text and must be in the result. `beside` are files that the text names."""

    file: str
    text: str
    read: Callable
    mark: str = "Müller"
    beside: dict = {}


def corpus(kind, path, folder=False):
    """As `importcorpus` reads it with no options, so the kind must be recognised too."""
    path = path.parent if folder else path
    assert recognise(path, {}) == kind
    imported = KINDS[kind].read(path, lambda done, total: None, {})
    assert not imported.skipped
    if kind == "faceted":
        return imported.content.dump()
    return imported.content.model_dump()


def data_table(path):
    """Its dimensions are shown as the header spells them."""
    (table,) = corpus("tables", path)["documents"]
    return table["items"], {name.lower(): values for name, values in table["dimensions"].items()}


def study(path):
    return read_design(path).study.model_dump()


def captions(path):
    return [line for line in read_captions(path).decode().splitlines() if line]


def trials(path):
    found = analyse_table(path, TableRequest("person", "layout", "seconds"))
    return found.n, found.findings.model_dump()


def glance(path):
    """An uploaded table, before any column is named."""
    table = read_table(path)
    return [name.casefold() for name in table.columns], table.texts("person")


def addresses(path):
    return read_addresses(path)[0]


pages, faceted = partial(corpus, "pages"), partial(corpus, "faceted")
STUDY = {"format": 1, "slug": "cafe", "title": "Müller’s café", "seed": 1, "participants": 4}
STUDY |= {"consent": "Please agree.\n"}
STUDY |= {"sessions": [{"name": "main", "steps": [{"page": "Welcome."}]}]}
TOWNS = "town,rent,trees,rain\nMüller Quay,840.5,30,2.5\nBirch,1070.25,48,3.5\nFern,910.5,12,1.25\n"
TRIALS = (
    "person,layout,seconds\nMüller,near,10.5\nMüller,far,14.25\nP2,near,11.5\nP2,far,12.75\n"
    "P3,near,9.25\nP3,far,15.5\nP4,near,12.5\nP4,far,13.25\n"
)
PROSE = "Synthetic Müller plants a café garden on the roof of every garage."
READERS = {
    "study file": Reader(
        "study.yaml",
        "format: 1\nslug: cafe\ntitle: Müller’s café\nseed: 1\nparticipants: 4\n"
        "consent: Please agree.\nsessions:\n  - name: main\n    steps:\n      - page: Welcome.\n",
        study,
    ),
    "study file in JSON": Reader(
        "study.json", json.dumps(STUDY, indent=2, ensure_ascii=False) + "\n", study
    ),
    "captions": Reader(
        "film.vtt",
        "WEBVTT\n\n00:01.000 --> 00:04.000\nMüller’s café\n\n00:05.000 --> 00:07.500\nIs shut.\n",
        captions,
    ),
    "page index": Reader(
        "index.csv",
        "file,url,title,licence\na.txt,https://a.example/1,Müller’s café,CC BY\n"
        "b.txt,https://b.example/2,Trees,CC0\n",
        pages,
        beside={"a.txt": WIND, "b.txt": TREES},
    ),
    "page in HTML": Reader(
        "a.html",
        f"<html>\n<head><title>Roofs</title></head>\n<body>\n<p>{PROSE}</p>\n</body></html>\n",
        pages,
    ),
    "page in Markdown": Reader("a.md", f"---\nkind: note\n---\n# Roofs\n\n{PROSE}\n", pages),
    "page in text": Reader("a.txt", f"Roofs\n\n{PROSE}\n\n{WIND}\n", pages),
    "comments": Reader(
        "comments.csv",
        f"id,text,label\nc1,{PROSE},green\nc2,{TREES},green\nc3,{ROOFS},white\n",
        partial(corpus, "short_documents"),
    ),
    "comments in files": Reader(
        "a.txt",
        f"{PROSE}\n",
        partial(corpus, "short_documents", folder=True),
        beside={"b.txt": TREES, "c.txt": ROOFS},
    ),
    "catalogue": Reader(
        "papers.csv",
        "title,authors,year,keywords\nMüller’s café,Writer One,2001,roofs\n"
        "On trees,Writer Two,2002,shade\n",
        faceted,
    ),
    "BibTeX": Reader(
        "papers.bib",
        "@article{one,\n  title = {Müller’s café},\n  author = {One, Writer},\n  year = {2001}\n}\n"
        "@book{two,\n  title = {On trees},\n  author = {Two, Writer},\n  year = {2002}\n}\n",
        faceted,
    ),
    "RIS": Reader(
        "papers.ris",
        "TY  - JOUR\nTI  - Müller’s café\nAU  - One, Writer\nPY  - 2001\nER  - \n"
        "TY  - BOOK\nTI  - On trees\nAU  - Two, Writer\nPY  - 2002\nER  - \n",
        faceted,
    ),
    "Web of Science": Reader(
        "savedrecs.txt",
        "FN Synthetic\nVR 1.0\nPT J\nAU One, W\n   Two, W\nTI Müller’s café\nPY 2001\nER\n"
        "PT J\nAU Two, W\nTI On trees\nPY 2002\nER\nEF\n",
        faceted,
    ),
    "CSL-JSON": Reader(
        "papers.json",
        '[\n{"title": "Müller’s café", "author": [{"family": "One", "given": "Writer"}]},\n'
        '{"title": "On trees", "issued": {"date-parts": [[2002]]}}\n]\n',
        faceted,
    ),
    "data table": Reader("towns.csv", TOWNS, data_table),
    "earlier insights": Reader(
        "insights.csv",
        "author,time,type,dimensions,items,tags\n"
        "A1,2026-03-02 10:01:00,outlier,rent,Müller Quay,cost\n"
        "A2,2026-03-14 10:03:00,outlier,rain,Birch,weather\n",
        partial(corpus, "tables", folder=True),
        beside={"towns.csv": TOWNS},
    ),
    "trial data": Reader("trials.csv", TRIALS, trials),
    "uploaded table": Reader("trials.csv", TRIALS, glance),
    "matrix": Reader(
        "matrix.csv",
        "0,1.5,2.25\n1.5,0,3.5\n2.25,3.5,0\n",
        lambda path: read_matrix(path).tolist(),
        mark="2.25",
    ),
    "list of addresses": Reader(
        "urls.txt", "https://a.example/Müller,café\nhttps://b.example/?a=1&b=2\n", addresses
    ),
    "table of addresses": Reader(
        "urls.csv",
        "url,title,licence\nhttps://a.example/1,Müller’s café,CC BY\nhttps://b.example/2,Trees,CC0\n",
        addresses,
    ),
}


def read(reader, data, folder):
    return reader.read(write(folder, reader.beside | {reader.file: data}) / reader.file)

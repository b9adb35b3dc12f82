import csv
import html
from functools import cache

from experiments.corpus.faceted.building import build_index
from experiments.corpus.faceted.content import Faceted
from experiments.corpus.faceted.reading import read_faceted

VISPUBDATA = "publications/vispubdata_1990-2018.csv"


@cache
def vispubdata(shared_data):
    return read_faceted(shared_data / VISPUBDATA).content


@cache
def papers(shared_data):
    """The same papers, read with nothing of the product's."""
    with (shared_data / VISPUBDATA).open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    for row in rows:
        keywords = row["AuthorKeywords"]
        parts = keywords.split(";" if ";" in keywords else ",")
        row["keywords"] = {" ".join(html.unescape(it).casefold().split()) for it in parts} - {""}
        row["authors"] = [name.strip() for name in row["AuthorNames-Deduped"].split(";")]
    return rows


def corpus_of(*records):
    return Faceted.of(build_index(records))

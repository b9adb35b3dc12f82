"""Cutting documents into clippings."""

import hashlib
import re
from collections.abc import Iterator, Mapping, Sequence

from experiments.corpus.documents import Clipping, Document
from experiments.corpus.sentences import glanceable_sentences

# Under these headings, what looks like a sentence is a title or a list of names.
_REFERENCES = re.compile(
    r"(\d+\W+)?(references?( cited)?|bibliography|(works|literature) cited|sources|(foot|end)notes"
    r"|further (reading|research)|external links|see also|(additional )?resources for further .*"
    r"|literatur(verzeichnis)?|quellen|einzelnachweise|weblinks|références|参考文献|參考文獻)\W*",
    re.I,
)


def cut_clippings(
    documents: Sequence[Document], alts: Mapping[tuple[str, int], str], credits: Mapping[str, str]
) -> tuple[Clipping, ...]:
    """Each sentence and picture once, from the first document that has it.

    `alts` holds the images' alternative texts by document and block, and `credits` whom to credit
    for a document's text. A clipping's id comes from its content, so it stays the same when pages
    are added to the corpus.
    """
    clippings: dict[str, Clipping] = {}
    for document in documents:
        for clipping in _clippings(document, alts, credits.get(document.id, "")):
            clippings.setdefault(clipping.id, clipping)
    return tuple(clippings.values())


def _clippings(
    document: Document, alts: Mapping[tuple[str, int], str], credit: str
) -> Iterator[Clipping]:
    heading = document.title
    for number, block in enumerate(document.blocks):
        if block.kind == "heading":
            heading = block.text
        elif block.picture:
            alt = alts.get((document.id, number), "")
            if re.match(r"(an? )?QR[ -]code", alt, re.I):
                continue  # It is a link, and shows nothing.
            yield Clipping(
                id=_id("i", block.picture.file),
                document=document.id,
                block=number,
                kind="image",
                text=_description(alt, block.text) or heading,
                picture=block.picture,
                caption=block.text,
                credit=block.credit,
            )
        elif not _REFERENCES.fullmatch(heading):
            for text in glanceable_sentences(block.text):
                key = _id("t", re.sub(r"\W+", "", text.casefold()))
                yield Clipping(
                    id=key,
                    document=document.id,
                    block=number,
                    kind="text",
                    text=text,
                    credit=credit,
                )


def _description(alt: str, caption: str) -> str:
    names_a_file = re.search(r"\.(jpe?g|png|gif|webp|svg)$", alt, re.I)
    if not alt or names_a_file or alt.casefold() in caption.casefold():
        return caption
    if caption.casefold() in alt.casefold():
        return alt
    return f"{alt} {caption}" if alt[-1] in ".!?。" else f"{alt}. {caption}"


def _id(prefix: str, content: str) -> str:
    return prefix + hashlib.sha256(content.encode()).hexdigest()[:12]

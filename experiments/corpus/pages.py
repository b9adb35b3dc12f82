"""Reading a corpus of saved pages. Nothing is fetched, and nothing outside its folder is read."""

import base64
import binascii
import posixpath
import re
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path, PurePosixPath
from urllib.parse import unquote, unquote_to_bytes

from experiments.corpus.clippings import cut_clippings
from experiments.corpus.documents import (
    Block,
    Document,
    Imported,
    Pages,
    Picture,
    Skipped,
    first_reasons,
)
from experiments.corpus.folders import Entry, Folder, read_index
from experiments.corpus.parsed import Figure, ParsedPage, tidy
from experiments.corpus.pictures import prepare_picture
from experiments.corpus.plaintext import read_markdown, read_plain
from experiments.corpus.sites import site_of
from experiments.corpus.text import decode, unreadable
from experiments.corpus.webpage import declared_encoding, read_webpage
from experiments.errors import InputError

READERS: dict[str, Callable[[str], ParsedPage]] = {
    **dict.fromkeys((".html", ".htm", ".xhtml"), read_webpage),
    **dict.fromkeys((".md", ".markdown"), read_markdown),
    ".txt": read_plain,
}
IMAGES = (".jpg", ".jpeg", ".png", ".gif", ".webp", ".avif", ".bmp", ".tif", ".tiff", ".svg")
_REMOTE = re.compile(r"(https?:|ftp:)?//", re.I)


def read_pages(path: Path, progress: Callable[[int, int], None] | None = None) -> Imported[Pages]:
    """Read a folder, an index table or one page. A folder that has an index is read by it.

    `progress` is told how many files of how many are done.
    """
    reader = _Reader(Folder((path if path.is_dir() else path.parent).resolve()))
    entries, listed = _entries(path, reader)
    for done, entry in enumerate(entries, 1):
        if listed or not reader.is_part_of_a_page(entry.file):
            reader.add(entry)
        if progress:
            progress(done, len(entries))
    if not reader.documents:
        causes = first_reasons(reader.skipped)
        raise InputError(
            f"{path}: no page could be read. A corpus is a folder of HTML, Markdown, text or "
            f"image files, or a table that lists them in a column 'file'.{causes}"
        )
    return reader.imported()


def _entries(path: Path, reader: "_Reader") -> tuple[list[Entry], bool]:
    """The files to read, and whether the user listed them."""
    if not path.is_dir() and _suffix(path.name) in (*READERS, *IMAGES):
        return [Entry(path.name)], True
    try:
        index = reader.folder.index() if path.is_dir() else path
        files = [] if index else list(reader.folder.files())
    except OSError as error:
        raise unreadable(path, error) from error
    if index:
        entries, notes = read_index(index)
        reader.notes += notes
        return entries, True
    # Pages come first, to learn which of the other files belong to them.
    return [Entry(file) for file in sorted(files, key=lambda f: _suffix(f) not in READERS)], False


def _suffix(file: str) -> str:
    return PurePosixPath(file).suffix.lower()


class _Reader:
    """A corpus while it is being read."""

    def __init__(self, folder: Folder) -> None:
        self.folder = folder
        self.documents: dict[tuple[Block, ...], Document] = {}
        self.skipped: list[Skipped] = []
        self.notes: list[str] = []
        self._files: dict[str, bytes] = {}
        self._alts: dict[tuple[str, int], str] = {}
        self._credits: dict[str, str] = {}
        self._mentioned: set[str] = set()

    def is_part_of_a_page(self, file: str) -> bool:
        """Whether a page names this file: a logo beside a page is no document of its own."""
        if _suffix(file) in (".css", ".js", ".ico", ".woff", ".woff2", ".ttf"):
            return True
        return _suffix(file) in IMAGES and _image_names(file) <= self._mentioned

    def add(self, entry: Entry) -> None:
        try:
            if re.search("[\ud800-\udfff]", entry.file):
                raise InputError("The file's name is not valid Unicode. Rename it.")
            document = self._document(entry)
            if same := self.documents.get(document.blocks):
                raise InputError(f"It has the same content as {same.id}. Remove one of them.")
            self.documents[document.blocks] = document
            self._credits[document.id] = tidy(entry.credit)
        except InputError as error:
            self._skip(entry.file, str(error).removeprefix(f"{entry.file}: "))

    def imported(self) -> Imported[Pages]:
        documents = tuple(self.documents.values())
        content = Pages(
            documents=documents, clippings=cut_clippings(documents, self._alts, self._credits)
        )
        notes = [*self.notes, *_siteless(documents)]
        return Imported(content, self._files, tuple(dict.fromkeys(self.skipped)), tuple(notes))

    def _skip(self, file: str, reason: str) -> None:
        self.skipped.append(Skipped(file=tidy(file)[:300], reason=reason[0].upper() + reason[1:]))

    def _document(self, entry: Entry) -> Document:
        data = self.folder.read(entry.file)
        title = tidy(entry.title)
        if _suffix(entry.file) in IMAGES:
            parsed, blocks = ParsedPage("", ()), [self._lone_image(entry, data)]
        else:
            parsed = self._parse(entry.file, data)
            blocks = self._blocks(entry.file, parsed)
        if all(block.kind == "heading" for block in blocks):
            raise InputError("The page has no main text or image. Save it once it has loaded.")
        url = entry.url or parsed.url
        return Document(
            id=entry.file,
            title=title or parsed.title or _name(entry.file),
            url=url,
            site=site_of(url, entry.file),
            licence=tidy(entry.licence),
            blocks=tuple(blocks),
        )

    def _lone_image(self, entry: Entry, data: bytes) -> Block:
        picture = self._picture(data)
        if picture is None:
            raise InputError("The image is as small as an icon. Use one of 100 pixels or more.")
        caption = tidy(entry.title) or _name(entry.file)
        return Block(kind="image", text=caption, picture=picture, credit=tidy(entry.credit))

    def _parse(self, file: str, data: bytes) -> ParsedPage:
        # wget keeps a page's own name, such as article.php?id=7.
        looks_like_html = re.search(rb"<(!doctype html|html)\b", data[:1000], re.I)
        read = READERS.get(_suffix(file), read_webpage if looks_like_html else None)
        if read is None:
            raise InputError("This kind of file is not read. Save it as HTML, Markdown or text.")
        decoded = decode(data, file, declared=declared_encoding(data))
        self.notes += filter(None, [decoded.note])
        self._mentioned |= _image_names(unquote(decoded.text))
        try:
            return read(decoded.text)
        except RecursionError as error:
            raise InputError("The page's tags nest too deeply. Save it as text.") from error

    def _blocks(self, page: str, parsed: ParsedPage) -> list[Block]:
        blocks = []
        for part in parsed.parts:
            if isinstance(part, Block):
                blocks.append(part)
            elif picture := self._figure(page, part):
                self._alts[page, len(blocks)] = part.alt
                block = Block(kind="image", text=part.caption, picture=picture, credit=part.credit)
                blocks.append(block)
        return blocks

    def _figure(self, page: str, figure: Figure) -> Picture | None:
        """The first of a figure's sources that can be read. If none can, it is listed."""
        failures = []
        for source in sorted(figure.sources, key=lambda source: bool(_REMOTE.match(source))):
            try:
                if picture := self._picture(self._image_bytes(page, source)):
                    return picture
                if not source.startswith("data:"):
                    return None  # an icon, whereas a tiny embedded image is a placeholder
            except InputError as error:
                failures.append((_image_name(page, source), f"{error} It is an image in {page}."))
        if failures:
            self._skip(*failures[0])
        return None

    def _image_bytes(self, page: str, source: str) -> bytes:
        if source.startswith("data:"):
            return _embedded(source)
        if _REMOTE.match(source):
            raise InputError("The file is on the web, and is not fetched. Save the complete page.")
        errors = []
        for file in _candidates(page, source):
            try:
                return self.folder.read(file)
            except InputError as error:
                errors.append(error)
        raise errors[0]

    def _picture(self, data: bytes) -> Picture | None:
        prepared = prepare_picture(data)
        if prepared is None:
            return None
        picture, self._files[prepared[0].file] = prepared
        return picture


def _candidates(page: str, source: str) -> Iterator[str]:
    """The files that an image's address may mean."""
    folder = PurePosixPath(page).parent
    source = source.replace("\\", "/")
    for path in dict.fromkeys((unquote(re.split("[?#]", source)[0]), unquote(source), source)):
        # An address from the site's root: any folder above the page may be that root.
        for base in (folder, *folder.parents) if path.startswith("/") else (folder,):
            yield posixpath.normpath(base / path.lstrip("/"))


def _embedded(source: str) -> bytes:
    kind, _, payload = source.partition(",")
    data = unquote_to_bytes(payload)
    try:
        return base64.b64decode(data + b"==") if kind.endswith(";base64") else data
    except binascii.Error as error:
        raise InputError("The embedded image is damaged. Save the page again.") from error


def _image_name(page: str, source: str) -> str:
    if source.startswith("data:"):
        return f"{source[:40]}…"
    return source if _REMOTE.match(source) else next(_candidates(page, source))


def _image_names(text: str) -> set[str]:
    """The last word and the extension of each image file that a text names."""
    names = rf"""(?<![^\s/\\"'(<=])[^\s/\\"'(<=]{{0,200}}(?:{"|".join(map(re.escape, IMAGES))})"""
    return set(re.findall(names, tidy(text).casefold()))


def _name(file: str) -> str:
    return tidy(re.sub(r"[_-]+", " ", PurePosixPath(file).stem)) or file


def _siteless(documents: Sequence[Document]) -> Iterator[str]:
    if alone := [document.id for document in documents if document.site == document.id]:
        more = f" and {len(alone) - 3} more" if len(alone) > 3 else ""
        yield (
            f"{', '.join(alone[:3])}{more}: a page with no address counts as a site of its own. "
            "Give addresses in the 'url' column of an index."
        )

"""Images made fit to store and show: rasters as WebP of a bounded size, SVG as it is drawn."""

import hashlib
import io
import re

from lxml import etree
from PIL import Image, ImageOps

from experiments.corpus.documents import Picture
from experiments.errors import InputError

LONGEST_SIDE = 800
MAX_PIXELS = 64_000_000
# Pillow knows many more, and opens some of them by running other programs.
FORMATS = ("JPEG", "PNG", "GIF", "WEBP", "AVIF", "BMP", "TIFF", "ICO")
SVG = "{http://www.w3.org/2000/svg}"
PIXELS_PER_UNIT = {"": 1, "px": 1, "pt": 96 / 72, "pc": 16, "mm": 96 / 25.4, "cm": 96 / 2.54}
PIXELS_PER_UNIT |= {"in": 96, "em": 16}
# A reference to anything but a part of the same drawing or an embedded raster or font.
_OUTSIDE = r"""(?![\s'"]*(?:#|data:(?:image/(?:png|jpe?g|gif|webp)|font/|application/font)))"""
_OUTSIDE_IN_STYLE = re.compile(rf"@import[^;]*;?|url\({_OUTSIDE}[^)]*\)", re.I)


def is_icon(width: float, height: float) -> bool:
    """Whether an image of this size is an icon, a rule, a spacer or a tracking pixel."""
    return min(width, height) < 40 or max(width, height) < 100


def prepare_picture(data: bytes) -> tuple[Picture, bytes] | None:
    """The picture to store for an image file's bytes, or None for an icon or a placeholder."""
    drawn = data.lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n").startswith(b"<")
    stored, width, height = _drawing(data) if drawn else _raster(data)
    # Pages that load images lazily hold their place with an empty drawing.
    if is_icon(width, height) or (drawn and stored.count(b"<") - stored.count(b"</") == 1):
        return None
    file = f"{hashlib.sha256(stored).hexdigest()}.{'svg' if drawn else 'webp'}"
    return Picture(file=file, width=width, height=height), stored


def _raster(data: bytes) -> tuple[bytes, int, int]:
    too_large = f"The image has over {MAX_PIXELS // 10**6} million pixels. Scale it down."
    try:
        with Image.open(io.BytesIO(data), formats=FORMATS) as opened:
            opened.draft(None, (LONGEST_SIDE, LONGEST_SIDE))
            if opened.width * opened.height > MAX_PIXELS:
                raise InputError(too_large)
            image = _in_srgb(ImageOps.exif_transpose(opened))
    except (Image.DecompressionBombError, Image.DecompressionBombWarning) as error:
        raise InputError(too_large) from error
    except (OSError, ValueError, SyntaxError, EOFError) as error:
        raise InputError(
            "The image is damaged or of an unknown kind. Save it as JPEG, PNG, WebP or SVG."
        ) from error
    image.thumbnail((LONGEST_SIDE, LONGEST_SIDE), Image.Resampling.LANCZOS)
    stored = io.BytesIO()
    image.save(stored, "WEBP", quality=82, method=2)
    return stored.getvalue(), image.width, image.height


def _in_srgb(image: Image.Image) -> Image.Image:
    from PIL import ImageCms

    profile = image.info.get("icc_profile")
    if image.mode.startswith("I"):
        # Conversion would clip 16-bit greys to white.
        image = image.convert("I").point(lambda grey: grey * (1 / 257)).convert("L")
    if profile and image.mode in ("RGB", "CMYK"):
        try:
            source, target = io.BytesIO(profile), ImageCms.createProfile("sRGB")
            image = ImageCms.profileToProfile(image, source, target, outputMode="RGB") or image
        except ImageCms.PyCMSError:
            pass  # With a broken profile the colours are still near enough.
    return image.convert("RGBA" if image.has_transparency_data else "RGB")


def _drawing(data: bytes) -> tuple[bytes, int, int]:
    parser = etree.XMLParser(
        resolve_entities="internal", no_network=True, remove_comments=True, remove_pis=True
    )
    try:
        root = etree.fromstring(data.lstrip(b" \t\r\n"), parser)
    except etree.XMLSyntaxError as error:
        raise InputError(f"The SVG is not valid XML ({error.msg}). Save it again.") from error
    if root.tag != f"{SVG}svg":
        raise InputError(f'The file is no SVG: it must begin <svg xmlns="{SVG[1:-1]}">.')
    width, height = _drawing_size(root)
    if "viewBox" not in root.attrib:
        root.set("viewBox", f"0 0 {width:g} {height:g}")
    size = max(1, round(width)), max(1, round(height))
    root.set("width", str(size[0]))
    root.set("height", str(size[1]))
    _make_inert(root)
    return etree.tostring(root, encoding="utf-8"), *size


def _drawing_size(root: etree._Element) -> tuple[float, float]:
    width, height = _pixels(root.get("width", "")), _pixels(root.get("height", ""))
    if width and height:
        return width, height
    box = [_pixels(number) for number in root.get("viewBox", "").replace(",", " ").split()[2:]]
    if len(box) != 2 or not all(box):
        raise InputError("The SVG has no size. Give it a viewBox, or a width and a height.")
    scale = width / box[0] or height / box[1] or 1
    return box[0] * scale, box[1] * scale


def _pixels(length: str) -> float:
    match = re.fullmatch(r"(\d{0,9}\.?\d+)\s*([a-z]*)", length.strip())
    return float(match[1]) * PIXELS_PER_UNIT.get(match[2], 0) if match else 0


def _make_inert(root: etree._Element) -> None:
    """Remove what could run or load something if the file were opened as a page."""
    for element in list(root.iterdescendants(etree.Element)):
        name = etree.QName(element)
        active = name.localname in ("script", "foreignObject") or "xhtml" in (name.namespace or "")
        if active or re.search("href$|^on", element.get("attributeName", "")):
            element.tag = "removed"
    etree.strip_elements(root, "removed", with_tail=False)
    for element in root.iter(etree.Element):
        if element.tag == f"{SVG}style" and element.text:
            element.text = _OUTSIDE_IN_STYLE.sub("", element.text)
        for key, value in element.items():
            local = etree.QName(key).localname.lower()
            if local.startswith("on") or (local in ("href", "base") and re.match(_OUTSIDE, value)):
                del element.attrib[key]
            else:
                element.set(key, _OUTSIDE_IN_STYLE.sub("none", value))

import hashlib
import io
import struct

import pytest
from PIL import Image

from experiments.corpus.pictures import prepare_picture
from experiments.errors import InputError
from tests.corpus.samples import raster, saved, svg


def stored(data):
    return Image.open(io.BytesIO(prepare_picture(data)[1]))


def claiming(side):
    """A small BMP whose header states a square of this side."""
    data = raster(kind="BMP")
    return data[:18] + struct.pack("<ii", side, side) + data[26:]


@pytest.mark.parametrize(("size", "scaled"), [((2000, 1000), (800, 400)), ((300, 90), (300, 90))])
def test_rasters_are_scaled_down_only_and_named_by_their_bytes(size, scaled):
    picture, data = prepare_picture(raster(size, kind="JPEG"))
    image = Image.open(io.BytesIO(data))
    assert (image.format, image.size, (picture.width, picture.height)) == ("WEBP", scaled, scaled)
    assert picture.file == f"{hashlib.sha256(data).hexdigest()}.webp"


def test_a_photo_is_turned_upright_and_loses_its_metadata():
    photo = Image.new("RGB", (300, 150), "white")
    photo.paste("black", (0, 0, 150, 150))
    exif = Image.Exif()
    exif[0x0112] = 6  # The left side is the top.
    image = stored(saved(photo, "JPEG", exif=exif))
    assert image.size == (150, 300)
    assert image.getpixel((75, 20))[0] < 20 < 235 < image.getpixel((75, 280))[0]
    assert not image.getexif()


@pytest.mark.parametrize(
    ("data", "pixel"),
    [
        (raster(mode="CMYK", colour=(0, 255, 255, 0), kind="JPEG"), (255, 0, 0)),
        (raster(mode="I;16", colour=32896), (128, 128, 128)),
        (raster(mode="RGBA", colour=(0, 0, 255, 128)), (0, 0, 255, 128)),
    ],
)
def test_colours_survive(data, pixel):
    assert stored(data).getpixel((50, 50)) == pytest.approx(pixel, abs=4)


def test_a_palette_keeps_its_transparency():
    assert stored(raster(mode="P", colour=0, kind="GIF", transparency=0)).getpixel((5, 5))[3] == 0


@pytest.mark.parametrize(
    "data",
    [
        raster((1, 1)),
        raster((64, 64)),
        raster((600, 4)),
        svg('viewBox="0 0 24 24"'),
        svg(content=""),
    ],
)
def test_icons_and_placeholders_are_left_out(data):
    assert prepare_picture(data) is None


@pytest.mark.parametrize(
    ("attributes", "size"),
    [
        ('viewBox="0,0,320,200" width="100%"', (320, 200)),
        ('viewBox="-4 -4 32 20" width="640"', (640, 400)),
        ('width="2in" height="90pt"', (192, 120)),
    ],
)
def test_a_drawing_keeps_its_size(attributes, size):
    picture, _ = prepare_picture(svg(attributes))
    assert (picture.file[-4:], picture.width, picture.height) == (".svg", *size)


def test_a_drawing_keeps_nothing_that_runs_or_loads():
    content = """<script>run()</script><style>@import "http://a.example/s"; g{fill:url(#p)}</style>
        <image href="http://a.example/i.png"/><use href="#p" onclick="run()"/>
        <rect style="fill:url(//a.example/f)"/><foreignObject/><text>Kept</text>"""
    text = prepare_picture(svg(content=content))[1].decode()
    assert [word for word in ("run()", "a.example", "foreignObject") if word in text] == []
    assert all(part in text for part in ("url(#p)", 'href="#p"', "<text>Kept</text>"))


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "damaged"),
        (saved(Image.effect_noise((200, 200), 50))[:900], "damaged"),
        (claiming(9000), "over 64 million pixels"),
        (claiming(14000), "over 64 million pixels"),
        (b"<html><body>Not found</body></html>", "no SVG"),
        (svg()[:-3], "not valid XML"),
        (svg(""), "no size"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_image_gives_its_reason(data, message):
    with pytest.raises(InputError, match=message):
        prepare_picture(data)

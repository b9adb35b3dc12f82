"""Synthetic files for the readers."""

import io

from PIL import Image

WIND = "Wind towers pull cool air down into the houses of desert cities."
TREES = "Street trees give shade to the people who wait for a tram."
ROOFS = "White roofs send most of the sunlight back into the sky."


def raster(size=(200, 120), colour="red", mode="RGB", kind="PNG", **options):
    return saved(Image.new(mode, size, colour), kind, **options)


def saved(image, kind="PNG", **options):
    data = io.BytesIO()
    image.save(data, kind, **options)
    return data.getvalue()


def svg(attributes='viewBox="0 0 320 200"', content="<circle r='9'/>"):
    return f'<svg xmlns="http://www.w3.org/2000/svg" {attributes}>{content}</svg>'.encode()


def write(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return folder

"""Serving a pinned folder. Its address is the hash of its content, and says nothing of anyone."""

import gzip
from functools import lru_cache

from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.views.decorators.clickjacking import xframe_options_exempt
from django.views.decorators.http import require_safe

from experiments.hosting.markup import SCRIPT, with_script
from experiments.hosting.media import stream
from experiments.hosting.pinning import PREFIX, find_file, read_pinned

# Not from `mimetypes`, which on Windows may call a script plain text.
_TYPES = {
    **dict.fromkeys(("html", "htm"), "text/html"),
    **dict.fromkeys(("js", "mjs", "cjs"), "text/javascript"),
    **dict.fromkeys(("txt", "tsv", "md"), "text/plain"),
    **dict.fromkeys(("json", "map", "gltf"), "application/json"),
    **{name: f"text/{name}" for name in ("css", "csv", "vtt", "xml")},
    **{name: f"image/{name}" for name in ("apng", "avif", "bmp", "gif", "jpeg", "png", "webp")},
    **{name: f"font/{name}" for name in ("otf", "ttf", "woff", "woff2")},
    **{name: f"audio/{name}" for name in ("flac", "ogg", "wav")},
    **{name: f"video/{name}" for name in ("mp4", "webm")},
    "jpg": "image/jpeg",
    "svg": "image/svg+xml",
    "ico": "image/x-icon",
    "mp3": "audio/mpeg",
    "m4a": "audio/mp4",
    "wasm": "application/wasm",
}
_COMPRESSED = ("text/", "application/json", "application/wasm", "image/svg")
_LARGEST_COMPRESSED = 8 * 2**20


def policy(origin: str, digest: str) -> str:
    """Without `allow-same-origin` the page's origin is opaque, however it is opened."""
    own = f"{origin}{PREFIX}{digest}/ data: blob:"
    return (
        "sandbox allow-scripts allow-forms allow-pointer-lock; "
        f"default-src {own}; style-src {own} 'unsafe-inline'; "
        f"script-src {own} {origin}{SCRIPT} 'unsafe-inline' 'unsafe-eval'; "
        f"object-src 'none'; form-action {own}"
    )


@require_safe
@xframe_options_exempt
def serve(request: HttpRequest, digest: str, path: str) -> HttpResponseBase:
    headers = {
        "Content-Security-Policy": policy(f"{request.scheme}://{request.get_host()}", digest),
        # Modules, fonts and fetches of an opaque origin all need CORS. It allows no credentials.
        "Access-Control-Allow-Origin": "*",
        # Browsers refuse to open a sandboxed page by itself under any other value.
        "Cross-Origin-Opener-Policy": "unsafe-none",
        "Referrer-Policy": "no-referrer",
        "X-DNS-Prefetch-Control": "off",
    }
    path += "index.html" * (not path or path.endswith("/"))
    try:
        file = find_file(f"{digest}.folder", path)
    except FileNotFoundError:
        file = None
    if file is None:
        return HttpResponse("There is no such file.", "text/plain", 404, headers=headers)
    kind = _TYPES.get(path.rpartition(".")[2].lower(), "application/octet-stream")
    headers["Content-Type"] = kind + "; charset=utf-8" * kind.startswith("text/")
    page = kind == "text/html"
    if not (page or (kind.startswith(_COMPRESSED) and file.size <= _LARGEST_COMPRESSED)):
        return stream(request, file.name, headers)
    # A page's policy and what is added to it may change with a release.
    headers["Cache-Control"] = f"private, max-age={600 if page else 31536000}"
    headers["Vary"] = "Accept-Encoding"
    content = _packed(file.name, page)
    if "gzip" in request.headers.get("Accept-Encoding", ""):
        return HttpResponse(content, headers=headers | {"Content-Encoding": "gzip"})
    return HttpResponse(gzip.decompress(content), headers=headers)


@lru_cache(maxsize=64)
def _packed(name: str, page: bool) -> bytes:
    content = read_pinned(name)
    return gzip.compress(with_script(content.decode()).encode() if page else content, 6, mtime=0)

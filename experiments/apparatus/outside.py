"""What is asked of an apparatus from another package before it is let in."""

import inspect
from importlib.machinery import PathFinder
from importlib.metadata import EntryPoint
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from experiments.apparatus.base import Apparatus


def static_folder(entry: EntryPoint) -> Path | None:
    """The `static` folder beside an entry point's module. None of the package's code runs."""
    try:
        top, *inner = entry.module.split(".")
        spec = find_spec(top)
        for name in inner:
            spec = spec and PathFinder.find_spec(name, list(spec.submodule_search_locations or ()))
    except (ImportError, ValueError, AttributeError):
        return None
    folder = Path(spec.origin).parent / "static" if spec and spec.origin else None
    return folder if folder and folder.is_dir() else None


def check_apparatus(found: Any, static: Path | None) -> "type[Apparatus[Any, Any]]":
    from pydantic import PydanticUserError

    from experiments.apparatus.base import Apparatus, BaseSettings, Settings
    from experiments.corpus.kinds import KINDS
    from experiments.products import PRODUCTS

    if not _derives(found, Apparatus):
        raise TypeError("is not a subclass of studyplatform.extensions.Apparatus.")
    parts = ("settings_model", "corpus_kind", "product_model")
    lacking = [*(it for it in parts if not hasattr(found, it)), *sorted(found.__abstractmethods__)]
    if lacking:
        raise TypeError(f"does not define {', '.join(lacking)}.")
    if found.corpus_kind not in (None, *KINDS):
        raise TypeError(f"has a corpus_kind that is neither None nor one of {', '.join(KINDS)}.")
    base = Settings if found.corpus_kind else BaseSettings
    if not _derives(found.settings_model, base):
        raise TypeError(f"has a settings_model that does not derive from {base.__name__}.")
    if found.product_model not in PRODUCTS.values():
        raise TypeError("has a product_model of its own. For numbers of your own, use Report.")
    if not inspect.iscoroutinefunction(found.play):
        raise TypeError("has a `play` that is not `async`.")
    try:
        found.settings_model.model_json_schema()
    except PydanticUserError as error:
        cause = error.message.partition("\n")[0]
        raise TypeError(f"has settings that a study file cannot hold ({cause}).") from None
    for file in ("main.js", "style.css"):
        if not (static and (static / file).is_file()):
            raise TypeError(f"has no static/{file} beside its module. Is it in the built package?")
    checked: type[Apparatus[Any, Any]] = found
    return checked


def _derives(found: object, base: type) -> bool:
    return isinstance(found, type) and issubclass(found, base)

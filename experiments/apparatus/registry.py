"""The one table of apparatuses. Nothing else in the runtime knows any of them by name."""

from importlib.util import find_spec
from pathlib import Path
from pkgutil import resolve_name
from typing import TYPE_CHECKING, Any, cast

if TYPE_CHECKING:
    from experiments.apparatus.base import Apparatus

APPARATUSES = {
    "composition": "experiments.apparatus.composition.apparatus:CompositionApparatus",
    "document_map": "experiments.apparatus.document_map.apparatus:DocumentMapApparatus",
    "embed": "experiments.apparatus.embed.apparatus:EmbedApparatus",
    "info_crystal": "experiments.apparatus.info_crystal.apparatus:InfoCrystalApparatus",
    "insights": "experiments.apparatus.insights.apparatus:InsightsApparatus",
    "pivot_paths": "experiments.apparatus.pivot_paths.apparatus:PivotPathsApparatus",
    "result_list": "experiments.apparatus.result_list.apparatus:ResultListApparatus",
}


def apparatus_class(name: str) -> "type[Apparatus[Any, Any]]":
    """Import an apparatus. It is done on first use, because they need NumPy and SciPy."""
    return cast("type[Apparatus[Any, Any]]", resolve_name(APPARATUSES[name]))


def static_folders() -> dict[str, Path]:
    """Find the `static` folder beside each apparatus's module, without importing the module."""
    specs = {name: find_spec(path.partition(":")[0]) for name, path in APPARATUSES.items()}
    return {
        name: Path(spec.origin).parent / "static"
        for name, spec in specs.items()
        if spec and spec.origin
    }

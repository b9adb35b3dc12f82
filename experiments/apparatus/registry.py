"""The one table of apparatuses. Nothing else in the runtime knows any of them by name."""

from importlib.util import find_spec
from pathlib import Path
from pkgutil import resolve_name
from typing import TYPE_CHECKING, Any, cast

from experiments.apparatus.outside import check_apparatus, static_folder
from experiments.entry_points import Group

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


def _checked(found: Any, name: str) -> "type[Apparatus[Any, Any]]":
    return check_apparatus(found, static_folder(OUTSIDE_APPARATUSES.entries[name][0]))


OUTSIDE_APPARATUSES: "Group[type[Apparatus[Any, Any]]]" = Group(
    "apparatus", "studyplatform.apparatus", APPARATUSES, _checked
)


def usable_apparatuses() -> list[str]:
    """The built-in ones, then those of other packages that are sound."""
    return [*APPARATUSES, *OUTSIDE_APPARATUSES.usable()]


def apparatus_class(name: str) -> "type[Apparatus[Any, Any]]":
    """Import an apparatus. It is done on first use, because they need NumPy and SciPy."""
    if name not in APPARATUSES:
        return OUTSIDE_APPARATUSES.load(name)
    return cast("type[Apparatus[Any, Any]]", resolve_name(APPARATUSES[name]))


def static_folders() -> dict[str, Path]:
    """Find the `static` folder beside each apparatus's module, without importing the module."""
    specs = {name: find_spec(path.partition(":")[0]) for name, path in APPARATUSES.items()}
    outside = {
        name: folder
        for name, (entry, *_) in OUTSIDE_APPARATUSES.entries.items()
        if not OUTSIDE_APPARATUSES.clash(name) and (folder := static_folder(entry))
    }
    return outside | {
        name: Path(spec.origin).parent / "static"
        for name, spec in specs.items()
        if spec and spec.origin
    }

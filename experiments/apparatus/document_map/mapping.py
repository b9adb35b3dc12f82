"""From a sample to the map that is stored and shown."""

import math

import numpy as np
from scipy.spatial.distance import pdist

from experiments.corpus.documents import Frozen, ShortDocuments
from experiments.errors import InputError
from experiments.scaling.collapse import spread
from experiments.scaling.descent import Method
from experiments.scaling.nonmetric import Scaling
from experiments.scaling.nudging import fit_box, nudge
from experiments.scaling.stress import Floats, Ties
from experiments.scaling.texts import Similarity, scale_texts

SIDE = 1000
_WIDEST_SPACING = 30
# With more dots than this the spacing shrinks, so that they cover the same share of the square.
_ROOMY = 120
_MARGIN = 20
_SHEPARD_POINTS = 1500


class Recipe(Frozen):
    """All that a map depends on. The display is no part of it, so both displays share one map."""

    documents: tuple[str, ...]
    similarity: Similarity
    ties: Ties
    method: Method
    seed: int


class Map(Frozen):
    """`positions` are those shown, in the order of `documents`. `stress` is before nudging."""

    documents: tuple[str, ...]
    positions: tuple[tuple[float, float], ...]
    side: int
    spacing: int
    stress: float
    start_stress: float
    spread: float
    evened: bool
    nudged: int
    wordless: tuple[str, ...]
    shepard: tuple[tuple[float, float, float], ...]


def make_map(recipe: Recipe, corpus: ShortDocuments) -> Map:
    texts = {document.id: document.text for document in corpus.documents}
    scaling = scale_texts(
        [texts[id] for id in recipe.documents],
        similarity=recipe.similarity,
        ties=recipe.ties,
        method=recipe.method,
        seed=recipe.seed,
    )
    if scaling.collapsed:
        raise _collapse(scaling, recipe)
    spacing = int(_WIDEST_SPACING * min(1, math.sqrt(_ROOMY / len(recipe.documents))))
    inner = SIDE - 2 * _MARGIN
    fitted = fit_box(scaling.positions, inner, inner)
    shown = nudge(fitted, spacing, inner, inner, recipe.seed)
    return Map(
        documents=recipe.documents,
        positions=(shown + _MARGIN).tolist(),
        side=SIDE,
        spacing=spacing,
        stress=scaling.stress,
        start_stress=scaling.start_stress,
        spread=spread(pdist(shown)),
        evened=scaling.evened,
        nudged=int((np.linalg.norm(shown - fitted, axis=1) > 0.5).sum()),
        wordless=tuple(recipe.documents[index] for index in scaling.wordless),
        shepard=_thinned(scaling.shepard).round(4).tolist(),
    )


def _thinned(rows: Floats) -> Floats:
    kept = np.linspace(0, len(rows) - 1, min(len(rows), _SHEPARD_POINTS), dtype=np.intp)
    return rows.take(kept, axis=0)


def _collapse(scaling: Scaling, recipe: Recipe) -> InputError:
    fix = "Use `ties: secondary`." if recipe.ties == "primary" else "Try another `seed` or size."
    return InputError(
        f"the map has collapsed: its median distance is {scaling.spread:.2f} of the greatest, so "
        f"most dots would pile up. {fix}"
    )

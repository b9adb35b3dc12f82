"""How well each similarity agrees with people's ratings of pairs of ideas.

Usage: python benchmarks/similarity.py   (needs the test data and the `embeddings` extra)
"""

import csv
import os
import sys
from pathlib import Path

from scipy.stats import spearmanr

from experiments.scaling.texts import Similarity, dissimilarities

TARGETS: dict[Similarity, float] = {"keywords": 0.2, "embeddings": 0.4}


def agreement(data: Path, similarity: Similarity) -> float:
    """Spearman's correlation over the Innovonto pairs."""
    path = data / "comments" / "innovonto" / "environment_similarity.csv"
    with path.open(encoding="utf-8", newline="") as file:
        pairs = [[cell.strip() for cell in row] for row in csv.reader(file, skipinitialspace=True)]
    ideas = sorted({idea for pair in pairs for idea in pair[:2]})
    unlike = dissimilarities(ideas, similarity)
    found = [-unlike[ideas.index(a), ideas.index(b)] for a, b, _ in pairs]
    return float(spearmanr(found, [float(rating) for _, _, rating in pairs]).statistic)


def main() -> int:
    data, missed = Path(os.environ.get("STUDYPLATFORM_TEST_DATA", "../shared/data")), False
    for similarity, target in TARGETS.items():
        found = agreement(data, similarity)
        missed |= found < target
        verdict = "met" if found >= target else "MISSED"
        print(f"{similarity}: Spearman {found:.3f}, target {target} or more: {verdict}")
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())

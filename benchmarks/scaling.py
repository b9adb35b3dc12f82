"""Non-metric scaling beside R's vegan::monoMDS and scikit-learn, and its memory at 4,500 documents.

    python -m benchmarks.scaling --sklearn /path/to/python

Every program gets the same dissimilarities of vispubdata abstracts, one thread and its default
settings, and is timed in processor seconds within its own process. The peers are handed the
classical start; our time includes computing it. `score` rates every map, and shares no code with
any of them.
"""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

# BLAS reads these as it loads. The peers inherit them.
os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1", VECLIB_MAXIMUM_THREADS="1")

import numpy as np
from scipy.optimize import isotonic_regression
from scipy.spatial.distance import pdist, squareform

from experiments.corpus.tables import Table, read_table
from experiments.scaling.classical import classical
from experiments.scaling.nonmetric import scale
from experiments.scaling.stress import Floats
from experiments.scaling.texts import dissimilarities
from tests.support.requirements import shared_data

HERE = Path(__file__).parent
SEED = 1999
STRESS_MARGIN = 0.002
SPEED_UPS = {"monoMDS": 3, "scikit-learn": 30}
LARGE = 4500
MOST_BYTES = 2e9


@dataclass(frozen=True)
class Run:
    version: str
    seconds: float
    stress: float


def score(matrix: Floats, positions: Floats) -> float:
    """Kruskal's stress-1 with primary ties."""
    distances = pdist(positions)
    ranked = distances[np.lexsort((distances, squareform(matrix, checks=False)))]
    return float(np.linalg.norm(ranked - isotonic_regression(ranked).x) / np.linalg.norm(ranked))


def run_ours(matrix: Floats, repeats: int) -> Run:
    seconds = []
    for _ in range(repeats):
        began = time.process_time()
        scaling = scale(matrix, ties="primary")
        seconds.append(time.process_time() - began)
    return Run("", statistics.median(seconds), score(matrix, scaling.positions))


def run_peer(command: list[str], matrix: Floats, repeats: int) -> Run:
    with tempfile.TemporaryDirectory() as folder:
        matrix.tofile(Path(folder, "matrix"))
        classical(squareform(matrix, checks=False), 2).tofile(Path(folder, "start"))
        try:
            output = subprocess.check_output([*command, folder, str(repeats)], text=True)
        except (OSError, subprocess.CalledProcessError) as error:
            sys.exit(f"{error}\nThe peers need r-cran-vegan, and a Python with scikit-learn.")
        positions = np.fromfile(Path(folder, "positions")).reshape(-1, 2)
    version, seconds = output.split()
    return Run(version, float(seconds), score(matrix, positions))


def verdict(figure: str, target: str, met: bool) -> bool:
    print(f"  {figure} (target: {target}): {'met' if met else 'MISSED'}", flush=True)
    return met


def compare(abstracts: list[str], count: int, sklearn: str) -> list[bool]:
    chosen = np.random.default_rng(SEED).choice(len(abstracts), count, replace=False)
    matrix = dissimilarities([abstracts[index] for index in chosen])
    runs = {
        "ours": run_ours(matrix, 5),
        "monoMDS": run_peer(["Rscript", str(HERE / "scaling_monomds.R")], matrix, 5),
        "scikit-learn": run_peer([sklearn, str(HERE / "scaling_sklearn.py")], matrix, 1),
    }
    print(f"{count:,} abstracts")
    for name, run in runs.items():
        print(f"  {f'{name} {run.version}':<20}{run.seconds:8.3f} s   stress {run.stress:.5f}")
    above = runs["ours"].stress - min(run.stress for run in runs.values())
    met = [
        verdict(f"stress {above:.5f} above the best", f"{STRESS_MARGIN}", above <= STRESS_MARGIN)
    ]
    for name, target in SPEED_UPS.items():
        ratio = runs[name].seconds / runs["ours"].seconds
        met.append(verdict(f"{ratio:.1f} times as fast as {name}", f"{target}", ratio >= target))
    return met


def peak(label: str, *arguments: str | Path) -> bool:
    """Run `mapdocs`, and hold the peak resident memory of its whole process to the target."""
    command = [sys.executable, HERE.parent / "manage.py", "mapdocs", *arguments]
    with tempfile.TemporaryDirectory() as home, tempfile.TemporaryFile() as output:
        environment = os.environ | {"STUDYPLATFORM_HOME": home}
        child = subprocess.Popen(command, stdout=output, stderr=output, env=environment)
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
        if child.returncode:
            output.seek(0)
            sys.exit(output.read().decode())
    used = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    figure = f"{label}: {usage.ru_utime + usage.ru_stime:.0f} s, {used / 1e9:.2f} GB"
    return verdict(figure, f"{MOST_BYTES / 1e9:g} GB", used <= MOST_BYTES)


def memory(papers: Table) -> list[bool]:
    """vispubdata has too few abstracts for this, so titles make up the number."""
    abstracts = [text for text in papers.texts("Abstract") if text]
    texts = (abstracts + papers.texts("Title"))[:LARGE]
    print(f"{len(texts):,} documents ({len(abstracts):,} abstracts, the rest titles)")
    with tempfile.TemporaryDirectory() as folder:
        table, matrix = Path(folder, "texts.csv"), Path(folder, "matrix.csv")
        cells = ('"' + text.replace('"', '""') + '"' for text in ["text", *texts])
        table.write_text("\n".join(cells), encoding="utf-8")
        np.savetxt(matrix, dissimilarities(texts), fmt="%.12g", delimiter=",")
        return [
            peak("texts, primary ties", table, "--text", "text", "--ties", "primary"),
            peak("texts, secondary ties", table, "--text", "text"),
            peak("matrix, primary ties", matrix, "--dissimilarities"),
        ]


def main() -> None:
    parser = argparse.ArgumentParser(description="Benchmark non-metric scaling.")
    parser.add_argument("--sklearn", default=sys.executable, help="a Python with scikit-learn")
    parser.add_argument("--only", choices=["speed", "memory"])
    options = parser.parse_args()
    papers = read_table(shared_data() / "publications/vispubdata_1990-2018.csv", ["Abstract"])
    met = []
    if options.only != "memory":
        abstracts = [text for text in papers.texts("Abstract") if text]
        for count in (450, 1000):
            met += compare(abstracts, count, options.sklearn)
    if options.only != "speed":
        met += memory(papers)
    sys.exit(0 if all(met) else 1)


if __name__ == "__main__":
    main()

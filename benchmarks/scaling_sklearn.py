"""Called by scaling.py with FOLDER and REPEATS. Prints its version and seconds."""

import statistics
import sys
import time
from pathlib import Path

import numpy as np
import sklearn  # type: ignore[import-not-found]
from sklearn.manifold import smacof  # type: ignore[import-not-found]

folder = Path(sys.argv[1])
start = np.fromfile(folder / "start").reshape(-1, 2)
matrix = np.fromfile(folder / "matrix").reshape(len(start), -1)
seconds = []
for _ in range(int(sys.argv[2])):
    began = time.process_time()
    positions, _ = smacof(matrix, metric=False, init=start.copy(), n_init=1)
    seconds.append(time.process_time() - began)
positions.tofile(folder / "positions")
print(sklearn.__version__, statistics.median(seconds))

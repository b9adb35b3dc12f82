import numpy as np
import pytest

from experiments.errors import InputError
from experiments.scaling.cutting import cut

LINE = np.array([9.0, 0, 4, 1, 20, 4, 10.5])


@pytest.mark.parametrize(
    ("categories", "expected"),
    [
        (1, [1, 1, 1, 1, 1, 1, 1]),
        (2, [1, 1, 1, 1, 2, 1, 1]),
        (4, [3, 1, 2, 1, 4, 2, 3]),
        (6, [4, 1, 3, 2, 6, 3, 5]),
    ],
)
def test_a_line_is_cut_at_its_widest_gaps(categories, expected):
    assert cut(LINE, categories).tolist() == expected


@pytest.mark.parametrize("categories", [0, 7])
def test_dots_on_one_spot_are_never_parted(categories):
    with pytest.raises(InputError, match="Ask for 1 to 6"):
        cut(LINE, categories)

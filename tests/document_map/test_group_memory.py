from statistics import fmean

import pytest
from scipy.spatial import ConvexHull, distance
from scipy.stats import ttest_rel

from tests.studies import read_table


def mean_perimeter(rows, x, y):
    groups = {}
    for row in rows:
        groups.setdefault(row["category"], []).append((float(row[x]), float(row[y])))
    return fmean(
        ConvexHull(dots).area if len(dots) > 2 else 2 * distance.pdist(dots).sum()
        for dots in groups.values()
    )


def test_the_study_runs_from_its_file_to_its_export(each_site, shared_data, tmp_path):
    each_site.run("loadstudy", shared_data.parent / "studies" / "group_memory.yaml")
    each_site.run("simulate", "group-memory", "--participants", 4, "--effect", "display=mds:0.4")
    assert "Paired t" in each_site.run("analyze", "group-memory", "--simulated").stdout
    each_site.run("export", "group-memory", tmp_path, "--simulated", "--tables-only")
    trials, documents = read_table(tmp_path, "trials"), read_table(tmp_path, "categories")
    assert len(trials) == 8
    for trial in trials:
        rows = [row for row in documents if row["trial"] == trial["trial"]]
        shown, scaled = ([(r[f"{at}x"], r[f"{at}y"]) for r in rows] for at in ("", "mds_"))
        assert len(rows) == int(trial["assigned"]) == 45
        assert sorted(shown) == sorted(scaled)
        assert (shown == scaled) == (trial["display"] == "mds")
        for at in ("", "mds_"):
            expected = mean_perimeter(rows, f"{at}x", f"{at}y")
            assert float(trial[f"{at}hull_perimeter"]) == pytest.approx(expected)
    tests = {(row["measure"], row["test"]): row for row in read_table(tmp_path, "tests")}
    for measure in ("seconds", "hull_perimeter", "mds_hull_perimeter"):
        a, b = ([float(t[measure]) for t in trials if t["display"] == d] for d in ("mds", "random"))
        found = float(tests[measure, "paired_t"]["statistic"])
        assert found == pytest.approx(ttest_rel(a, b).statistic)
    assert float(tests["seconds", "paired_t"]["statistic"]) < 0

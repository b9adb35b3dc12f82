"""Sentences, figures and tables, from small tables whose results are known."""

import re
from xml.etree import ElementTree

import pytest

from analysis.report.document import report_of_table
from analysis.report.downloads import download
from analysis.report.figures.drawing import Dots, Lines
from analysis.report.figures.scales import Scale
from analysis.report.markup import italic, to_html, to_latex, to_plain
from analysis.report.notation import p_value
from analysis.statistics.tidy import TableRequest, analyse_table

# Student's sleep data. In R, t.test(one, two, paired = TRUE) gives t = -4.0621, p = 0.002833 and
# [-2.4598858, -0.7001142]; without pairing, t = -1.8608, df = 17.776 and p = 0.07939.
SLEEP = {
    "one": [0.7, -1.6, -0.2, -1.2, -0.1, 3.4, 3.7, 0.8, 0.0, 2.0],
    "two": [1.9, 0.8, 1.1, 0.1, -0.1, 4.4, 5.5, 1.6, 4.6, 3.4],
}
AWKWARD = "<b>50% & $x_1$ #{~^\\} 视"


@pytest.fixture
def report_on(tmp_path):
    def make(values, who="S", **options):
        rows = [f"{who}{i},{level},{x}" for level, xs in values.items() for i, x in enumerate(xs)]
        path = tmp_path / "t.csv"
        path.write_text("\n".join(["who,drug,extra", *rows]), encoding="utf-8")
        request = TableRequest("who", "drug", "extra", **options)
        return report_of_table(analyse_table(path, request, name="t.csv"))

    return make


def paragraph(report):
    return to_plain(" ".join(report.main[0].paragraphs))


def test_a_significant_result_says_its_direction_in_apa_style(report_on):
    assert paragraph(report_on(SLEEP)).startswith(
        "The measure “extra” was significantly lower in the one condition (M = 0.75, SD = 1.79) "
        "than in the two condition (M = 2.33, SD = 2.00), t(9) = −4.06, p = .003, "
        "mean difference = −1.58, 95% CI [−2.46, −0.70], d_z = −1.28, 95% CI ["
    )
    turned = report_on(SLEEP, levels=("two", "one"))
    assert "significantly higher in the two condition" in paragraph(turned)
    assert turned.headline == "The measure “extra” was higher in two than in one."


def test_a_result_that_is_not_significant_claims_no_equality(report_on):
    report = report_on(SLEEP, between=True)
    assert "did not differ significantly between" in paragraph(report)
    assert "t(17.78) = −1.86, p = .079" in paragraph(report)
    assert not re.search("higher|lower|equal|same", paragraph(report) + report.headline)


def test_each_other_test_has_a_sentence_of_its_own_result(report_on):
    wilcoxon, welch = map(to_plain, report_on(SLEEP).main[0].checks)
    assert "Wilcoxon signed-rank test, the measure “extra” was significantly lower" in wilcoxon
    assert "ignores the pairing, the measure “extra” did not differ significantly" in welch


def test_a_conclusion_that_hangs_on_the_test_is_pointed_out(report_on):
    # All seven differences are positive, so Wilcoxon's p is 2 / 128; one is huge, so t is near 1.
    outlier = {"a": [1, 2, 3, 4, 5, 6, 500], "b": [0] * 7}
    assert "significant by a Wilcoxon" in report_on(outlier).main[0].cautions[0]
    assert not report_on(SLEEP).main[0].cautions


def test_three_levels_get_an_anova_and_what_holm_takes_away_is_said(report_on):
    # Against `one`, these have t(9) = -0.9 / (1.1 / 3) = -2.45, and p = .036 before Holm.
    more = [x + 0.9 + (-1) ** i * 1.1 for i, x in enumerate(SLEEP["one"])]
    text = paragraph(report_on(SLEEP | {"three": more}))
    assert re.match(r".* differed significantly among the 3 levels of drug, F\(", text)
    assert "did not differ significantly after Holm's correction between the one cond" in text
    assert text.count("p_Holm") == 3


def test_logarithms_are_reported_as_ratios(report_on):
    text = paragraph(report_on({"a": [2, 8, 32], "b": [2, 4, 8]}, log=True))
    assert "geometric M = 8.00, geometric SD = 4.00" in text
    assert "ratio = 2.00" in text


@pytest.mark.parametrize("log", [False, True])
@pytest.mark.parametrize(
    "values",
    [
        {"a": [1], "b": [2]},
        {"a": [3, 3, 3], "b": [3, 3, 3]},
        {"a": [1, 2, 3], "b": ["", "", ""]},
        {"a": ["", ""], "b": ["", ""], "c": [1, ""]},
    ],
)
def test_what_cannot_be_computed_says_why_and_still_draws(report_on, values, log):
    report = report_on(values, log=log)
    assert "could not be compared" in paragraph(report)
    files = [download(report, name, "svg") for name in report.figures]
    files += [download(report, name, "tex") for name in report.tables]
    assert not re.search(rb"\b(nan|inf|None)\b", b" ".join(file.content for file in files))


def test_the_figure_draws_each_pair_and_the_interval_to_scale(report_on):
    shapes = report_on(SLEEP).figures["extra"].drawing.shapes
    lines = [shape for shape in shapes if isinstance(shape, Lines)]
    pairs = next(line.paths for line in lines if len(line.paths) == 10)
    rises = [left[1] - right[1] for left, right in pairs]
    gains = [two - one for one, two in zip(*SLEEP.values(), strict=True)]
    assert [rise / rises[0] for rise in rises] == pytest.approx([g / gains[0] for g in gains])
    zero = next(line for line in lines if line.dashed).paths[0][0][1]
    mean = [shape for shape in shapes if isinstance(shape, Dots)][-1].points[0][1]
    bounds = [-1.58 * (y - zero) / (mean - zero) for _, y in lines[-1].paths[0]]
    assert bounds == pytest.approx([-2.4598858, -0.7001142])


def test_separate_groups_are_not_joined_by_lines(report_on):
    shapes = report_on(SLEEP, between=True).figures["extra"].drawing.shapes
    paths = [path for shape in shapes if isinstance(shape, Lines) for path in shape.paths]
    assert all(a[0] == b[0] or a[1] == b[1] for a, b in paths)


def test_a_users_text_stays_text_in_every_download(report_on):
    report = report_on({AWKWARD: SLEEP["one"], "two": SLEEP["two"]})
    svg = ElementTree.fromstring(download(report, "extra", "svg").content)
    assert AWKWARD in svg.get("aria-label")
    assert not svg.findall(".//{*}b")
    pdf = download(report, "extra", "pdf").content
    assert pdf.startswith(b"%PDF")
    assert b"/FontFile2" in pdf
    assert b"/Type3" not in pdf
    escaped = (
        r"\textless{}b\textgreater{}50\% \& \$x\_1\$ \#\{\textasciitilde{}\textasciicircum{}"
        r"\textbackslash{}\} 视"
    )
    assert escaped in download(report, "means", "tex").content.decode()


def test_markup_is_only_what_the_report_put_there():
    text = f"{italic('p')} < \x01<i>\x01 a--b\x1b"
    assert to_html(text) == "<i>p</i> &lt;  &lt;i&gt;  a--b "
    assert to_latex(text) == r"\textit{p} \textless{}  \textless{}i\textgreater{}  a-{}-b "


def test_simulated_rows_are_marked_in_all_that_can_be_pasted(report_on):
    report = report_on(SLEEP, who="simulated-00")
    figure, table = download(report, "extra", "svg"), download(report, "tests", "tex")
    assert b">SIMULATED DATA" in figure.content
    assert b"Simulated data" in table.content
    assert (figure.name, table.name) == ("simulated-t-extra.svg", "simulated-t-tests.tex")
    assert paragraph(report).startswith("[Simulated data]")
    assert b"SIMULATED" not in download(report_on(SLEEP), "extra", "svg").content


@pytest.mark.parametrize("log", [False, True])
@pytest.mark.parametrize(
    "values", [[5, 5], [0.001, 0.0012], [0.01, 1.9], [0.03, 0.06], [3, 4e9], [1e-9, 1e9]]
)
def test_an_axis_holds_its_values_under_a_few_distinct_ticks(values, log):
    scale = Scale(values, 0, 100, log=log)
    assert all(-1e-6 <= scale(value) <= 100 + 1e-6 for value in values)
    assert 2 <= len(set(scale.labels)) == len(scale.ticks) <= 9


def test_p_never_rounds_across_the_threshold():
    written = [p_value(p) for p in (0.0004, 0.04999, 0.05, 1)]
    assert written == ["< .001", ".0499", ".050", "> .999"]

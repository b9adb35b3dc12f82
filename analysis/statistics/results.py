"""What the statistics return. None of these can hold NaN or infinity."""

from pydantic import BaseModel, ConfigDict

ALPHA = 0.05


class Figures(BaseModel):
    model_config = ConfigDict(extra="forbid", allow_inf_nan=False)


class Effect(Figures):
    """`ci` is its 95% interval."""

    name: str
    value: float
    ci: tuple[float, float] | None = None


class Result(Figures):
    """One test. Where it cannot be computed, `reason` says why and its figures are None.

    `n` counts people. `ci` is the 95% interval of `estimate`, which is the mean difference A minus
    B for a t test or a mixed model, the Hodges-Lehmann shift for a rank test, and the share that
    chose A for a sign test. A test of three or more things has only its effect's interval.
    """

    test: str
    n: int
    statistic: float | None = None
    df: float | None = None
    # The denominator's degrees of freedom, for F.
    df2: float | None = None
    p: float | None = None
    # Greenhouse-Geisser's, and the p that it gives when both df are multiplied by it.
    epsilon: float | None = None
    p_gg: float | None = None
    p_holm: float | None = None
    estimate: float | None = None
    ci: tuple[float, float] | None = None
    effect: Effect | None = None
    # For a test on logarithms: A over B, which is exp(estimate), with its interval.
    ratio: Effect | None = None
    reason: str | None = None
    # Assumption checks and cautions, as clauses parted by "; ". They never change a test.
    note: str | None = None

    @property
    def p_alone(self) -> float | None:
        """What would decide if this were the only test."""
        return self.p if self.p_gg is None else self.p_gg

    @property
    def significant(self) -> bool:
        """Judged by the corrected p where there is one."""
        p = self.p_alone if self.p_holm is None else self.p_holm
        return p is not None and p < ALPHA

    def remark(self, *notes: str | None) -> None:
        self.note = "; ".join(filter(None, [self.note, *notes])) or None


class Summary(Figures):
    """One level's values. `ci` is the 95% t interval of their mean."""

    n: int
    mean: float | None = None
    sd: float | None = None
    ci: tuple[float, float] | None = None


class Dropped(Figures):
    participant: str
    reason: str


class Contrast(Figures):
    """Level A against level B. The first result is the test that the design calls for."""

    level_a: str
    level_b: str
    a: Summary
    b: Summary
    results: list[Result]
    dropped: list[Dropped]


class Omnibus(Figures):
    """Three or more levels at once. The first result is the test that the design calls for."""

    levels: list[str]
    results: list[Result]
    dropped: list[Dropped]


class Term(Figures):
    """A mixed model's effect of position or material: `level_a` minus `level_b` of `factor`."""

    factor: str
    level_a: str
    level_b: str
    result: Result


class MixedModel(Figures):
    """What one measure's model says besides its contrasts, which stand beside the paired tests.

    It is `singular` if the variance between participants is estimated as zero.
    """

    n: int
    covariates: list[str]
    terms: list[Term] = []
    participant_sd: float | None = None
    residual_sd: float | None = None
    singular: bool = False
    reason: str | None = None

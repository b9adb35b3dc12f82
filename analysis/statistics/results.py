"""What the statistics return. None of these can hold NaN or infinity."""

from pydantic import BaseModel, ConfigDict

ALPHA = 0.05


class Figures(BaseModel):
    model_config = ConfigDict(extra="forbid", allow_inf_nan=False)


class Effect(Figures):
    name: str
    value: float


class Result(Figures):
    """One test. Where it cannot be computed, `reason` says why and its figures are None.

    `ci` is the 95% interval of `estimate`: the mean difference A minus B for a t test, and the
    share that chose A for a sign test. `n` counts people.
    """

    test: str
    n: int
    statistic: float | None = None
    df: float | None = None
    p: float | None = None
    p_holm: float | None = None
    estimate: float | None = None
    ci: tuple[float, float] | None = None
    effect: Effect | None = None
    reason: str | None = None
    note: str | None = None

    @property
    def significant(self) -> bool:
        """Judged by the corrected p where there is one."""
        p = self.p if self.p_holm is None else self.p_holm
        return p is not None and p < ALPHA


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

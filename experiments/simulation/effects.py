"""`--effect FACTOR=LEVEL:RATIO`: the only thing that makes players tell conditions apart."""

import math
import re
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from experiments.design.names import suggest
from experiments.design.schema import StudyFile
from experiments.errors import InputError


class Effect(NamedTuple):
    factor: str
    level: str
    ratio: float


def read_effect(text: str, study: StudyFile) -> Effect:
    match = re.fullmatch(r"([^=]+)=(.+):(\d+\.?\d*|\.\d+)", text.strip())
    if not match:
        raise InputError(f"--effect {text!r}: write FACTOR=LEVEL:RATIO, like colour=red:1.5.")
    factor, level, ratio = match[1], match[2], float(match[3])
    if factor not in study.factors:
        hint = suggest(factor, study.factors)
        raise InputError(f"--effect: there is no factor {factor!r}. {hint}")
    if level not in (levels := study.factors[factor].levels):
        raise InputError(f"--effect: {factor!r} has no level {level!r}. {suggest(level, levels)}")
    if not 0.01 <= ratio <= 100:
        raise InputError(f"--effect: the ratio is {match[3]}; use one from 0.01 to 100.")
    return Effect(factor, level, ratio)


def ratio_for(effects: Iterable[Effect], levels: Mapping[str, str]) -> float:
    return math.prod(e.ratio for e in effects if levels.get(e.factor) == e.level)

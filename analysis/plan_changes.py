"""How the plan that an analysis follows differs from the plans of a study's versions."""

from collections.abc import Mapping, Sequence

from experiments.design.schema import Comparison

Plan = Sequence[Comparison]


def differences(old: Plan, new: Plan) -> list[str]:
    """Clauses that say what `new` does otherwise. The order of entries makes no difference."""
    before, after = ({(c.task, c.compare): c.primary for c in plan} for plan in (old, new))
    found = []
    for key in before | after:
        about = " by ".join(key)
        if key not in after:
            found.append(f"drops the comparison of {about}")
        elif key not in before:
            found.append(f"adds the comparison of {about}")
        was, now = before.get(key, []), after.get(key, [])
        found += [f"makes {name} primary ({about})" for name in now if name not in was]
        found += [f"no longer has {name} as primary ({about})" for name in was if name not in now]
    return found


def plan_changes(plans: Mapping[int, Plan], analysed: Sequence[int], used: int) -> list[str]:
    """Sentences for the report of the versions `analysed` under the plan of version `used`."""
    sentences = []
    if len(analysed) > 1:
        listed = f"{', '.join(map(str, analysed[:-1]))} and {analysed[-1]}"
        sentences.append(
            f"The analyst combined versions {listed}, under the plan of version {used}. "
            "Novelty, where it is measured, is scored over all of them."
        )
    for number in analysed:
        if changes := differences(plans[number], plans[used]):
            sentences.append(
                f"The plan is not the one frozen with version {number}: that of version {used}, "
                f"which is followed here, {'; '.join(changes)}."
            )
    for number in plans:
        if number in analysed or number == used or number < min(analysed):
            continue
        if changes := differences(plans[used], plans[number]):
            sentences.append(
                f"Version {number} has another plan, which is not followed here: it "
                f"{'; '.join(changes)}."
            )
    return sentences

"""What the map and the plots say about a target under the pointer."""

from planner.missions.assessment import Assessment
from planner.plans.verdict import attack_words
from planner.scenario.items import Target
from planner.wording import duration, number, percent

NAME_LETTERS = 24


def shortened(name: str) -> str:
    return name if len(name) <= NAME_LETTERS else name[: NAME_LETTERS - 1] + "…"


def target_tip(target: Target, assessment: Assessment | None) -> str:
    if assessment and assessment.workload:
        passed = assessment.workload.passes.get(target.id)
        when = f"Vehicle {passed.unit + 1} passes it after {duration(passed.time_s)}" if passed else "Not in this sweep"
        return f"{target.label}\n{when}"
    lines = [target.label, f"Worth {number(target.value)} to an attacker"]
    for exposure in assessment.exposures if assessment else ():
        if assessment and assessment.stays and exposure.target == target.id:
            stay = assessment.stays.by_target[target.id]
            lines[1] = f"Visited every {duration(stay.gap_s)} on average"
            lines.append(f"He expects {number(exposure.utility)}: he {attack_words(stay, exposure.coverage)}")
        elif assessment and exposure.target == target.id:
            covered = assessment.words.coverage.format(percent(exposure.coverage))
            lines.append(f"{covered}, so he expects {number(exposure.utility)}")
    return "\n".join(lines)

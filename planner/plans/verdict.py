"""A result in plain sentences: what the attacker gets, how near the best that is, and what routine would cost."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from planner.missions.assessment import Stay, Stays, Variety, Workload
from planner.missions.registry import KINDS
from planner.plans.scoring import Result
from planner.wording import count, number, percent, span

UNPROVEN = "How near the best possible plan this is has not been proven."
WISHES = {
    "at_least": ("What must be watched", "without those wishes"),
    "closed": ("Closing streets", "with all of them open"),
}


class Verdict(NamedTuple):
    outcome: str
    proof: str
    routine: str
    remarks: str
    """What else was found, if anything."""


def verdict(result: Result) -> Verdict:
    assessment = result.assessment
    if assessment.workload:
        return _of_sweep(result, assessment.workload)
    attacked, measure, words = assessment.attacked, assessment.measure, assessment.words
    unguarded = max(exposure.unguarded for exposure in assessment.exposures)
    expects = assessment.figures["attacker_utility"]
    digits, hair = _digits(result), 1e-9 * unguarded + 1e-6 * abs(expects)
    outcome = _intrusion(result, assessment.stays, digits) if assessment.stays else _attack(result, digits, hair)

    if result.plan.bound is None or result.gap is None:
        proof = UNPROVEN
    elif result.optimal:
        proof = f"This is proven to be the best possible plan{words.rivals}."
    elif result.gap == 0:
        proof = "No plan with as many guards does better."
    else:
        limit = number(measure.factor * result.plan.bound, digits)
        plans = "No plan" + (words.rivals if assessment.needed is None else " with as many guards")
        proof = f"{plans} gives you more than {limit}" if measure.own else f"{plans} holds him below {limit}"
        proof += f", so this one is at most {number(_rounded_up(result.gap), 2)} from the best."

    if assessment.routine > expects + hair:
        routine = words.routine.format(number(assessment.routine))
    elif assessment.stays:
        better = assessment.routine < expects - hair
        routine = words.routine.format(
            f"only {number(assessment.routine)}, so it is better than this plan" if better else "just as much"
        )
    elif attacked.coverage == 0 and any(0 < exposure.coverage < 1 - 1e-6 for exposure in assessment.exposures):
        routine = "A fixed routine would not change that figure, but would lay other targets open."
    elif assessment.routine >= expects - hair:
        routine = "Here a fixed routine would leave him no more than that."
    else:
        routine = f"A fixed routine could leave him {number(assessment.routine)}, but would not serve you better."
    return Verdict(_headcount(result) + outcome, proof, routine, " ".join(_remarks(result)))


def _attack(result: Result, digits: int, hair: float) -> str:
    assessment = result.assessment
    attacked, measure, words = assessment.attacked, assessment.measure, assessment.words
    expects, unguarded = assessment.figures["attacker_utility"], max(one.unguarded for one in assessment.exposures)
    outcome = f"An attacker's best choice is {attacked.name}: he expects {number(expects, digits)}"
    if expects <= 0 < attacked.coverage and not measure.own:
        outcome = f"An attacker gains nothing, whatever he chooses: at best he expects {number(expects, digits)}"
    if expects < unguarded - hair:
        outcome += f", down from {number(unguarded)} with {words.unguarded}."
    else:
        outcome += f", as much as with {words.unguarded}."
    if attacked.coverage == 0:
        elsewhere = [exposure.utility for exposure in assessment.exposures if exposure.coverage > 0]
        others = len(assessment.exposures) - len(elsewhere) - 1
        outcome += " " + words.unhelped.format(
            f"it or {count(others, f'other {words.target}', f'other {words.targets}')}" if others else "it"
        )
        outcome += f"; {words.helped}, he expects at most {number(max(elsewhere))}." if elsewhere else "."
    if measure.own:
        outcome += f" You then expect {number(result.objective, digits)}."
    return outcome


def _intrusion(result: Result, stays: Stays, digits: int) -> str:
    attacked = result.assessment.attacked
    if not attacked.utility:
        return "An intruder does best to stay away."
    attack = attack_words(stays.by_target[attacked.target], attacked.coverage)
    return f"An intruder's best choice is {attacked.name}: he expects {number(attacked.utility, digits)}. He {attack}."


def attack_words(stay: Stay, caught: float) -> str:
    if stay.seconds is None:
        return f"starts {stay.moment}, and stays until he is caught"
    if stay.seconds == 0:
        return "stays away"
    risk = f"a {percent(caught)} risk" if caught > 1e-6 else "no risk"
    return f"starts {stay.moment}, and leaves after {span(stay.seconds)}, at {risk} of being caught"


def _of_sweep(result: Result, workload: Workload) -> Verdict:
    bound, busy = result.plan.bound, sum(seconds > 0 for seconds in workload.seconds)
    outcome = f"Every target is passed, and the last vehicle is back after {span(result.objective)}."
    if 0 < busy < len(workload.seconds):
        outcome += f" It takes only {busy} of the {len(workload.seconds)} vehicles."
    if bound is None or result.gap is None:
        proof = UNPROVEN
    elif result.optimal:
        proof = "This is proven to be the quickest possible sweep."
    else:
        proof = f"No sweep ends before {span(math.floor(bound))}, so this one is at most {span(math.ceil(result.gap))}"
        proof += f" ({number(100 * result.gap / result.objective, 2)}%) from the best."
    return Verdict(outcome, proof, result.assessment.words.caveat, " ".join(_remarks(result)))


def _rounded_up(gap: float) -> float:
    """To two digits, so that "at most" stays true."""
    unit = min(1, 10.0 ** (math.floor(math.log10(gap)) - 1))
    return math.ceil(gap / unit - 1e-6) * unit


def _price(result: Result, wish: str, figures: tuple[float, ...]) -> str:
    """Exact only if both plans are proven best."""
    (value, *bound), measure, tolerance = figures, result.assessment.measure, result.assessment.tolerance
    cost = (value - result.objective) * (1 if KINDS[result.plan.kind].maximises else -1)
    exact = result.optimal and bool(bound) and abs(bound[0] - value) <= tolerance
    subject, without = WISHES.get(wish, (wish, "without it"))
    if cost <= tolerance:
        return f"{subject} costs nothing." if exact else f"{subject} seems to cost nothing."
    if result.assessment.workload:
        amount, then = span(cost), f"the sweep takes {span(value)}"
    else:
        amount, then = (
            number(cost, 2),
            f"{'you expect' if measure.own else 'he expects'} {number(measure.factor * value)}",
        )
    return f"{subject} costs {'' if exact else 'about '}{amount}: {without}, {then}."


def _predictability(variety: Variety) -> str:
    if variety.days == 1:
        return "Every day is the same, so anyone who has seen one can foresee the next."
    return (
        f"The plan has {variety.days:,} different days, the likeliest with a chance of {percent(variety.likeliest)}. "
        f"Two of them share {percent(variety.shared)} of their streets."
    )


def _headcount(result: Result) -> str:
    needed, least = result.assessment.needed, result.plan.guards_bound
    if needed is None:
        return ""
    reach = f"{count(needed, 'guard')} can reach every target in time"
    if needed == 1:
        return f"{reach}. "
    if least == needed:
        return f"{reach}, and fewer cannot. "
    return f"{reach}; fewer might, " + (f"but not under {least:,}. " if least else "as no least number is proven. ")


def _remarks(result: Result) -> Iterator[str]:
    plan = result.plan
    yield from (_price(result, wish, figures) for wish, figures in (plan.unwished or {}).items())
    if (seeing := plan.full_attacker_utility) is not None and seeing > result.objective + result.assessment.tolerance:
        yield f"If he can follow her after all, he expects {number(seeing)}."
        yield from filter(None, [result.assessment.words.caveat])
    if plan.alpha is not None:
        yield f"The method's α is {plan.alpha:g}."
    if result.assessment.variety:
        yield _predictability(result.assessment.variety)
    if plan.missed_detections:
        share = number(math.floor(1000 * plan.missed_detections) / 10)
        yield f"Waiting at this post provably beats roaming while the sensors miss at most {share}% of attacks."
    elif plan.missed_detections == 0:
        yield "Another post may do as well, so waiting is proven to beat roaming only if the sensors miss nothing."
    if plan.apparent_utility is not None and plan.apparent_utility < result.objective - result.assessment.tolerance:
        yield f"At the step times alone he would seem to get {number(plan.apparent_utility)}. He strikes between them."
    if plan.overlap is not None:
        scaled = (
            "" if plan.normalised_overlap is None else f" (normalised overlap {number(plan.normalised_overlap, 2)})"
        )
        yield f"On average a target is in reach of {number(1 + plan.overlap)} guards{scaled}."


def _digits(result: Result) -> int:
    """Enough digits to tell the plan from its bound."""
    bound = result.plan.bound
    differing = (d for d in range(3, 8) if bound is not None and number(bound, d) != number(result.objective, d))
    return next(differing, 3)


def figure(result: Result) -> str:
    """Its objective, as a clause."""
    measure = result.assessment.measure
    if result.assessment.workload:
        return f"the sweep takes {span(result.objective)}"
    return f"{'you expect' if measure.own else 'he expects'} {number(measure.factor * result.objective)}"


def standing(result: Result) -> str:
    """A few words for a progress line."""
    measure, bound, digits = result.assessment.measure, result.plan.bound, _digits(result)
    if result.assessment.workload:
        return f"longest route {span(result.objective)}" + ("" if bound is None else f", proven limit {span(bound)}")
    words = f"{measure.label.lower()} {number(measure.factor * result.objective, digits)}"
    return words if bound is None else f"{words}, proven limit {number(measure.factor * bound, digits)}"

"""Each demo's tour, and the patrol that is in use there today."""

from dataclasses import replace

from planner.scenario import edits
from planner.scenario.model import Scenario, TourStep

Step = TourStep
SIMULATED = Step(
    text="Ten thousand drawn days, each attacked by someone who knows the odds. The mean loss settles on the plan's "
    "figure. Click a row to replay that attack, or try another attacker.",
    show="attacks",
    run=True,
)
YOUR_TURN = Step(
    text="Your turn. Watch a few days, then attack: three times against a fixed routine, and three times "
    "against the plan.",
    show="game",
)
TOURS = {
    "town": (
        Step(
            text="Three vehicles, a quarter of an hour, and more places than they can pass. Where would you strike?",
            hide_values=True,
        ),
        Step(
            text="The larger a circle, the more an attack there is worth. With no patrol he gains {unguarded}.",
            select="fuel-depot",
        ),
        Step(
            text="Today the vehicles drive the same rounds every night. He watches for a week, and goes where "
            "they never come.",
            show="today",
        ),
        Step(
            text="The plan draws each night's routes by lot. He may know the odds, but not the draw: he expects "
            "{expects}. Press D for another night."
        ),
        Step(
            text="The darker a street, the more often it is driven. No valuable place is ever safe for him.",
            coverage=True,
        ),
        SIMULATED,
        Step(
            text="What would one more vehicle buy? The curve solves the town for each number of them.",
            show="curve",
            run=True,
        ),
        YOUR_TURN,
    ),
    "fairground": (
        Step(
            text="Three guards wait for an alarm. A sensor tells only roughly where the intruder is. Click one "
            "to fire it.",
            mission="team",
            hide_values=True,
        ),
        Step(
            text="Each ring is the time that an attack there takes. The guards cannot reach them all before it "
            "runs out.",
            mission="team",
        ),
        Step(
            text="Today they wait where they always have, and answer each sensor in one way. He knows where they come "
            "too late.",
            mission="team",
            show="today",
        ),
        Step(
            text="The plan moves the posts and draws each response by lot. He expects {expects}, down from "
            "{unguarded}.",
            mission="team",
        ),
        Step(text="One guard on a bicycle is cheaper, and leaves him {expects}.", mission="one"),
        replace(SIMULATED, mission="team"),
        replace(YOUR_TURN, mission="team"),
    ),
    "harbour": (
        Step(
            text="Four ferries and three patrol boats. A boat protects a ferry inside its ring. When would you strike?",
            hide_values=True,
        ),
        Step(
            text="Today each boat follows one ferry all morning. Anyone who has watched for a day knows which "
            "ferry sails alone.",
            show="today",
        ),
        Step(
            text="Any fixed timetable can be learned. This one is repeated every day, so he can pick his moment.",
            routine=True,
            hide_values=True,
        ),
        Step(
            text="The plan draws each morning by lot. Press D: the boats go elsewhere. At his best moment he "
            "now expects {expects}."
        ),
        Step(
            text="The lines below show what he expects on each ferry as the morning goes by. None rises above "
            "{expects}.",
            pause_at="07:18",
        ),
        SIMULATED,
        YOUR_TURN,
    ),
    "museum": (
        Step(
            text="One guard walks the museum all night. A thief gains more the longer he is left alone. Where "
            "would you hide?",
            hide_values=True,
        ),
        Step(
            text="Today she walks the same round again and again. He starts as she leaves, and is gone just "
            "before she is back.",
            show="today",
        ),
        Step(
            text="The plan chooses some of her turns by lot, and comes more often where loss grows fast. He "
            "expects {expects}, not {routine}."
        ),
        Step(text="His best choice is {target}. The right-hand plot shows what each length of stay is worth to him."),
        SIMULATED,
        YOUR_TURN,
    ),
}
TOWN_ROUNDS = (
    ("bank", "waterworks", "hospital"),
    ("town-hall", "jeweller", "fuel-depot"),
    ("railway-station", "substation"),
)
FAIR_POSTS = ("Pay machines", "Main stage", "Generators")


def with_lesson(site: Scenario, name: str) -> Scenario:
    mission, nodes = site.missions[0], {target.name: target.node for target in site.targets}
    vessels = list({ferry.vessel: ferry.id for ferry in reversed(site.ferries)}.values())[::-1]
    today = {
        "town": lambda: [[["targets", id] for id in ids] for ids in TOWN_ROUNDS],
        "fairground": lambda: [[["nodes", nodes[place]] for place in FAIR_POSTS]],
        "harbour": lambda: [[["ferries", id]] for id in vessels[:3]],
        "museum": lambda: [[["targets", site.targets[at].id] for at in _plain_round(site)]],
    }[name]()
    return replace(edits.put(site, "missions", edits.with_settings(mission, today=today)), tour=TOURS[name])


def _plain_round(site: Scenario) -> list[int]:
    from planner.missions.rounds.game import build_game
    from planner.missions.rounds.routine import plain_round
    from planner.plans.brief import Brief

    return plain_round(build_game(site, Brief.of(site).settings).steps).tolist()

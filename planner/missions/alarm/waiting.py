"""When waiting at a post beats roaming."""


def missed_detections(best: float, second: float, dearest: float) -> float:
    """The share of attacks that sensors may miss while waiting provably stays best, given the two best posts' levels.

    An attacker gets at least `second` by striking while she is elsewhere, and at most `dearest` if he goes unseen.
    """
    return min(1.0, (second - best) / (dearest - best)) if second > best + 1e-6 * dearest else 0.0

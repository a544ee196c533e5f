"""Feeds spoilt inputs to every reader, and lists each traceback, warning, hang and crash with the seed that gives it.

python -m tests.benchmarks.fuzzed_inputs [--inputs 100000] [--first SEED] [--reader NAME …]
"""

import argparse
import faulthandler
import multiprocessing
import os
import sys
import time
import traceback
from collections import Counter, defaultdict
from itertools import cycle

HANG_S, MEMORY_BYTES = 20, 4 * 1024**3
# Of each round of inputs; the other readers get three. Those that take longest get fewer.
SHARES = dict.fromkeys(("Shapefile", "GeoPackage", "recovery journal"), 1) | {"scenario": 6, "plan": 5, "roster": 4}
SHARES |= {"typed or pasted cells": 6}
os.environ.setdefault("QT_LOGGING_RULES", "*=false")
os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def work(cases, pipe):
    """Answers each case with (whether it was accepted, its CPU seconds, its fault or None)."""
    import resource

    from tests.fuzz.readers import is_accepted

    resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_BYTES, MEMORY_BYTES))
    faulthandler.enable()
    for case in cases:
        faulthandler.dump_traceback_later(HANG_S, exit=True)
        began, accepted, fault = time.process_time(), False, None
        try:
            accepted = is_accepted(*case)
        except BaseException as error:  # A library's panic is no Exception.
            frames = traceback.extract_tb(error.__traceback__)
            own = [frame for frame in frames if "site-packages" not in frame.filename and "/lib/" not in frame.filename]
            place = " < ".join(f"{os.path.relpath(frame.filename)}:{frame.lineno}" for frame in own[:-3:-1])
            fault = f"{type(error).__name__} at {place}", ascii(str(error))[:200]
        pipe.send((accepted, time.process_time() - began, fault))


def outcomes(cases):
    """A child does the work, so that a hang or a crash costs only its own case."""
    done, context = 0, multiprocessing.get_context("spawn")
    while done < len(cases):
        ours, theirs = context.Pipe(duplex=False)
        child = context.Process(target=work, args=(cases[done:], theirs), daemon=True)
        child.start()
        theirs.close()
        try:
            while done < len(cases):
                yield cases[done], *ours.recv()
                done += 1
        except EOFError:
            child.join()
            what = f"no answer in {HANG_S} s" if child.exitcode == 1 else f"crash with code {child.exitcode}"
            yield cases[done], False, 0, (f"{what} in {cases[done][0]}", "")
            done += 1
        child.join()


def main():
    from tests.fuzz.readers import READERS

    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--inputs", type=int, default=100_000)
    parser.add_argument(
        "--first", type=int, default=int(time.time()) * 1000, help="the first seed; a fresh one if unset"
    )
    parser.add_argument("--reader", action="append", choices=READERS)
    given = parser.parse_args()
    names = [name for name in given.reader or READERS for _ in range(SHARES.get(name, 3))]
    cases = list(zip(cycle(names), range(given.first, given.first + given.inputs)))
    began, tried, taken, seconds, faults = time.monotonic(), Counter(), Counter(), defaultdict(list), Counter()
    for (reader, seed), accepted, took, fault in outcomes(cases):
        tried[reader] += 1
        taken[reader] += accepted
        seconds[reader].append((took, seed))
        if fault:
            faults[fault[0]] += 1
            if faults[fault[0]] == 1 or not fault[1]:
                print(f'--reader "{reader}" --first {seed} --inputs 1: {fault[0]}: {fault[1]}', flush=True)
    print(f"{'reader':24}{'inputs':>8}{'accepted':>10}{'mean ms':>9}{'slowest s':>11}  its seed")
    for reader, count in tried.items():
        mean, (slowest, seed) = sum(took for took, _ in seconds[reader]) / count, max(seconds[reader])
        print(f"{reader:24}{count:8,}{taken[reader] / count:10.0%}{1000 * mean:9.1f}{slowest:11.2f}  {seed}")
    cpu_s = sum(took for runs in seconds.values() for took, _ in runs)
    print(
        f"{len(cases):,} inputs from seed {given.first} in {time.monotonic() - began:.0f} s ({cpu_s:.0f} s of CPU): "
        f"{taken.total() / len(cases):.0%} accepted, {faults.total()} faults of {len(faults)} kinds."
    )
    return bool(faults)


if __name__ == "__main__":
    sys.exit(main())

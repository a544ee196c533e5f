"""Where the bundle's program starts, and each of its child processes."""

import os
import sys

from ui.cli import main

if __name__ == "__main__":
    os.environ["NUMBA_CACHE_LOCATOR_CLASSES"] = "kernel_cache.Locator"
    for stream in ("stdout", "stderr"):
        # A Windows program with no console has neither.
        if getattr(sys, stream) is None:
            setattr(sys, stream, open(os.devnull, "w", encoding="utf-8"))  # noqa: PTH123, SIM115
    sys.exit(main())

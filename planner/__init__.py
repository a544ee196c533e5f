"""Watchbill's library. The names in `__all__` are its public API (docs/python.md); all else may change."""

from importlib import import_module
from typing import TYPE_CHECKING

from planner.errors import InputError, WatchbillError
from planner.version import VERSION

if TYPE_CHECKING:
    from planner.analysis.comparing import compare
    from planner.analysis.curves import curve
    from planner.analysis.simulating import simulate
    from planner.exporters.csv import save_csv
    from planner.exporters.geojson import export_site
    from planner.importers.ferries import import_ferries
    from planner.importers.sensors import import_sensors
    from planner.importers.site import import_site
    from planner.importers.streets import import_streets
    from planner.importers.targets import import_targets
    from planner.plans.checking import check
    from planner.plans.configuring import set_mission
    from planner.plans.running import solve
    from planner.plans.scoring import assess
    from planner.scenario.storage import load, load_plan, save, save_plan

__version__ = VERSION
__all__ = [
    "InputError",
    "WatchbillError",
    "assess",
    "check",
    "compare",
    "curve",
    "export_site",
    "import_ferries",
    "import_sensors",
    "import_site",
    "import_streets",
    "import_targets",
    "load",
    "load_plan",
    "save",
    "save_csv",
    "save_plan",
    "set_mission",
    "simulate",
    "solve",
]

# Loaded on first use, so that a command pays only for the libraries that it needs.
_HOMES = {
    "assess": "plans.scoring",
    "check": "plans.checking",
    "compare": "analysis.comparing",
    "curve": "analysis.curves",
    "save_csv": "exporters.csv",
    "simulate": "analysis.simulating",
    "export_site": "exporters.geojson",
    "import_ferries": "importers.ferries",
    "import_sensors": "importers.sensors",
    "import_site": "importers.site",
    "import_streets": "importers.streets",
    "import_targets": "importers.targets",
    "load": "scenario.storage",
    "load_plan": "scenario.storage",
    "save": "scenario.storage",
    "save_plan": "scenario.storage",
    "set_mission": "plans.configuring",
    "solve": "plans.running",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'planner' has no attribute {name!r}")
        return getattr(import_module(f"planner.{_HOMES[name]}"), name)

"""What an import gives back: the new scenario, what was read, and what was left out and why."""

from dataclasses import dataclass, field, replace
from pathlib import Path

from planner import wording
from planner.errors import InputError
from planner.scenario.model import Scenario


@dataclass
class Summary:
    notes: list[str] = field(default_factory=list)
    left_out: dict[str, list[str]] = field(default_factory=dict)
    """The items left out, by reason."""

    def note(self, text: str) -> None:
        self.notes.append(text)

    def leave_out(self, item: str, reason: str) -> None:
        self.left_out.setdefault(reason, []).append(item)

    def require(self, found: object, lack: str) -> None:
        """If nothing was found, fails with the reasons."""
        if not found:
            raise InputError(" ".join([lack, *self.omissions(3)]))

    def lines(self, most: int = 5) -> list[str]:
        """`most` is how many items to name for each reason."""
        return self.notes + self.omissions(most)

    def omissions(self, most: int = 5) -> list[str]:
        return [
            f"Left out {len(items):,}, {reason}: {wording.some(items, most)}."
            for reason, items in self.left_out.items()
        ]


@dataclass(frozen=True)
class Imported:
    scenario: Scenario
    summary: Summary


def named_after(path: Path, site: Scenario) -> Scenario:
    """A site that has no name takes the file's."""
    name = path.name.split(".")[0].replace("-", " ").replace("_", " ").title() or "Site"
    return replace(site, name=site.name or name)

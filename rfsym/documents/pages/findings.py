"""What comparing the pages of a file finds."""

from dataclasses import dataclass, field

from rfsym.documents.differences import Difference
from rfsym.errors import visible

_LONGEST_EXCERPT = 160


@dataclass(frozen=True)
class Addition:
    """Text that is not rfsym's, and changes none of rfsym's."""

    place: str
    text: str


@dataclass
class Findings:
    differences: list[Difference] = field(default_factory=list)
    added: list[Addition] = field(default_factory=list)

    def changed(self, place: str, recorded: str, shown: str, excerpts: tuple[str, str] | None = None) -> None:
        before, after = map(excerpt, excerpts or (recorded, shown))
        self.differ(place, f"The record has {before}, and the page shows {after}.", recorded, shown)

    def missing(self, place: str, recorded: str) -> None:
        self.differ(place, f"The record has {excerpt(recorded)}, and the page does not show it.", recorded)

    def differ(self, place: str, message: str, recorded: str | None = None, shown: str | None = None) -> None:
        self.differences.append(Difference("page", visible(place), message, recorded, shown))

    def add(self, place: str, text: str) -> None:
        if words := " ".join(text.split()):
            self.added.append(Addition(visible(place), words))


def excerpt(text: str) -> str:
    """In quotes, and long enough to tell one warning from another."""
    words = " ".join(text.split())
    return f'"{visible(words[:_LONGEST_EXCERPT])}{"…" if len(words) > _LONGEST_EXCERPT else ""}"'

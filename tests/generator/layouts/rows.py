"""The rows of a study, whatever their layout."""

import re
from dataclasses import dataclass, field
from itertools import groupby

from tests.generator.devices import Transmitter
from tests.generator.figures import Figure


@dataclass
class Row:
    """The rows of one study have like figures in like places."""

    transmitter: Transmitter
    figures: list[Figure]
    channel: str = ""
    comparisons: list = field(default_factory=list)

    @property
    def title(self):
        return f"{self.transmitter.name}, {self.channel.lower()} channel" if self.channel else self.transmitter.name

    def add(self, figure):
        if figure not in self.figures:
            self.figures.append(figure)
        return figure


def in_sentence(name):
    """Capitalised words in lower case. Symbols and abbreviations stay as they are."""
    return re.sub(
        r"\b(?!Canada|Pout|Rmin|Pmax|Pth|Pd|Tx|R[nfit]|S[nf]f)[A-Z][a-z]+\b", lambda word: word[0].lower(), name
    )


def runs_of(figures):
    """Neighbours that are one quantity in two units, together."""
    return [list(run) for _, run in groupby(figures, lambda figure: (figure.what, figure.qualifier))]

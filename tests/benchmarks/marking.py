"""Marking a long PDF, against checking it."""

from rfsym.api.checking import review_file
from rfsym.documents.review import marked
from tests.benchmarks.checking import sources
from tests.benchmarks.reading import seconds, typst_table
from tests.review.readers.samples import typeset

PAGES, ROWS = 200, 10
HEADING = ["Frequency (MHz)", "Power (dBm)", "Gain (dBi)", "EIRP (mW)", "Power density (mW/cm²)"]


def run():
    rows = list(sources(PAGES * ROWS))
    tables = (typst_table([HEADING, *rows[start : start + ROWS]]) for start in range(0, len(rows), ROWS))
    pages = (f"= Radio {number}\nRF exposure (MPE) at 20 cm\n{table}" for number, table in enumerate(tables, 1))
    content, reviews = typeset("\n#pagebreak()\n".join(pages)), []
    checking = seconds(lambda: reviews.append(review_file("report.pdf", content)), runs=1)
    assert reviews[0].counts["agrees"] == 2 * len(rows)
    marking = seconds(lambda: marked(reviews[0], ".pdf"), runs=1)
    yield "checking and marking a 200-page PDF with 4,000 results / checking it", 1 + marking / checking, 2.0

"""Reading: a long PDF against pdfplumber, and how time and memory grow with rows and files."""

import io
import tempfile
import time
import tracemalloc
from collections import deque
from pathlib import Path

import pdfplumber

from rfsym.review import batch
from rfsym.review.readers import read_content
from tests.review.readers import samples

# "About ten times" allows for the noise of one run.
LINEAR = 12.0


def seconds(work, clock=time.process_time, runs=3):
    times = []
    for _ in range(runs):
        start = clock()
        work()
        times.append(clock() - start)
    return min(times)


def rows(count):
    own = ([f"Ch{n}", f"{2400 + n % 80}", f"{n % 23}.50", "2.0", f"0.0{n % 900 + 100}"] for n in range(count))
    return [samples.ROWS[0], *own]


def typst_table(table):
    cells = ", ".join(f'"{cell}"' for row in table for cell in row)
    return f"#table(columns: 5, {cells})"


def long_report():
    """80 pages of prose and ruled tables, two of them on exposure."""
    page = f"#lorem(150)\n{typst_table([['Mode', 'MHz', 'Level', 'Factor', 'Margin'], *rows(20)[1:]])}"
    titles = ["Radiated emissions"] * 40 + ["RF exposure (MPE)"] * 2 + ["Radiated emissions"] * 38
    return samples.typeset("\n#pagebreak()\n".join(f"= {title}\n{page}" for title in titles))


def plumbed(content):
    with pdfplumber.open(io.BytesIO(content)) as document:
        for page in document.pages:
            page.extract_text()
            page.close()


def growth(name, make, count):
    small, large = (make(rows(n)) for n in (count, 10 * count))
    assert sum(len(table.rows) for table in samples.read(large, name).tables) > 10 * count
    return seconds(lambda: samples.read(large, name)) / seconds(lambda: samples.read(small, name))


def read_all(files):
    deque(batch.run(read_content, files), maxlen=0)


def peak(files):
    tracemalloc.start()
    read_all(files)
    most = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return most


def run() -> list[tuple[str, float, float | None]]:
    content = long_report()
    assert samples.read(content).pages.read == (41, 42)
    ours, theirs = seconds(lambda: samples.read(content)), seconds(lambda: plumbed(content), runs=1)
    results = [("reading an 80-page PDF / pdfplumber's text of it", ours / theirs, 1.0)]
    for name, make, count in (
        ("aligned.txt", samples.aligned, 300),
        ("flattened.txt", lambda table: samples.parted("\n", rows=table), 300),
        ("table.md", samples.markdown, 500),
        ("table.csv", lambda table: samples.parted(",", rows=table), 500),
        ("table.html", samples.html, 300),
        ("table.tex", samples.latex, 300),
        ("table.docx", samples.word_table, 300),
        ("table.xlsx", samples.workbook, 300),
        ("table.ods", samples.open_document, 300),
        ("table.pdf", lambda table: samples.typeset(typst_table(table)), 150),
    ):
        results.append((f"reading {name}: ten times the rows", growth(name, make, count), LINEAR))
    with tempfile.TemporaryDirectory() as folder:
        files = [Path(folder, f"{n}.txt") for n in range(1000)]
        for file in files:
            file.write_text(samples.aligned(rows(20)), encoding="utf-8")
        few, many = (seconds(lambda n=n: read_all(files[:n]), time.perf_counter, 1) for n in (100, 1000))
        results.append(("reading a folder: ten times the files", many / few, LINEAR))
        results.append(("reading a folder: memory for ten times the files", peak(files) / peak(files[:100]), 2.0))
    return results

from rfsym.review.checks.copied_tables import copied_tables
from rfsym.review.checks.formulas import printed_formulas
from rfsym.review.extract.passage import passage_of
from rfsym.review.readers import read_content


def passage(text):
    """That of a report that has just this text."""
    return passage_of(read_content("report.txt", f"RF exposure evaluation\n\n{text}\n".encode()))


def checks(text, kind=None):
    read = passage(text)
    return [check for check in (*copied_tables(read).checks, *printed_formulas(read)) if kind in (None, check.kind)]


def statuses(text, kind=None):
    return {check.status for check in checks(text, kind)}


def cases(block):
    """One case a line, in which ¶ stands for a line break and → for a tab."""
    return [line.replace("¶", "\n").replace("→", "\t") for line in block.strip("\n").split("\n") if line.strip()]

from rfsym.review.formulas import check_report
from rfsym.review.readers import read_content


def checks(text, kind=None):
    """The checks of a report that has just this text."""
    report = read_content("report.txt", f"RF exposure evaluation\n\n{text}\n".encode())
    return [check for check in check_report(report) if kind in (None, check.kind)]


def statuses(text, kind=None):
    return {check.status for check in checks(text, kind)}


def cases(block):
    """One case a line, in which ¶ stands for a line break and → for a tab."""
    return [line.replace("¶", "\n").replace("→", "\t") for line in block.strip("\n").split("\n") if line.strip()]

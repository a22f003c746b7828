"""A seeded generator of labelled lab reports, and the scoring of the checker on them.

It shares no code and no words with the checker, and does its own arithmetic. One report is made in these steps:

    devices     draw a device
    methods     work it out on a `Sheet` of `Figure`s, and write it up through `layouts`, in one lab's `Style`
    slips       perhaps make one mistake, carry it downstream, and label every printed figure
    formats     write the file, and note where each figure came to stand

`python -m tests.generator --help` says how to score the checker and how to see a report.
"""

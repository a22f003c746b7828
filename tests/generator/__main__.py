"""Scores the checker on generated reports. Report number N of a run has the seed `--seed` + N."""

import argparse
import json
import sys
import traceback
from collections import Counter, defaultdict
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from itertools import count, islice
from pathlib import Path

from tests.generator import harmless
from tests.generator.drafts import DRAFT_MEASURES, score_draft
from tests.generator.reports import is_of_kinds, make_report
from tests.generator.scoring import MEASURES, Score, review_of, score

_BREAKDOWNS = ("method", "layout", "format", "damage", "slip")
_MEASURES = (*MEASURES, *DRAFT_MEASURES)
_SEARCHED = 5000
"""Seeds in a row without a report of the wanted kind, after which there is taken to be none."""


def _options(arguments):
    parser = argparse.ArgumentParser(prog="python -m tests.generator", description=__doc__)
    parser.add_argument("--count", type=int, default=200, help="how many reports (200)")
    parser.add_argument("--seed", type=int, default=0, help="the first report's seed (0)")
    parser.add_argument(
        "--only",
        action="append",
        default=[],
        metavar="KIND",
        help="a method, layout, format, damage or slip, as the tables name it; may be given again to narrow further",
    )
    parser.add_argument("--jobs", type=int, default=1, help="how many processes (1)")
    parser.add_argument("--verbose", action="store_true", help="list every miss, by layout and slip")
    parser.add_argument("--write", type=Path, metavar="DIR", help="save each report with its labels and its device")
    parser.add_argument("--no-score", action="store_true", help="with --write: do not run the checker")
    parser.add_argument("--show", type=int, metavar="SEED", help="print one report; with --verbose, its misses too")
    parser.add_argument("--change", choices=harmless.CHANGES, help="with --show: the report after a harmless change")
    parser.add_argument("--invariance", action="store_true", help="count the findings that harmless changes alter")
    options = parser.parse_args(arguments)
    if options.count < 1 or options.jobs < 1:
        parser.error("--count and --jobs must be at least 1")
    return options


def _seeds(first, kinds):
    last_found = first
    for seed in count(first):
        if is_of_kinds(seed, kinds):
            last_found = seed
            yield seed
        elif seed - last_found > _SEARCHED:
            sys.exit(f"No report is of the kind {' and '.join(kinds)}. A run without --only names the kinds.")


def _save(report, folder):
    folder.mkdir(parents=True, exist_ok=True)
    (folder / report.name).write_bytes(report.content)
    labels = json.dumps(report.to_dict(), indent=1, ensure_ascii=False)
    (folder / report.name).with_suffix(".json").write_text(labels, "utf-8")


def _scored(seed):
    """The report's kinds and its score. A crash of the checker is told, and scores as finding nothing."""
    from rfsym.review.findings import Review

    report = make_report(seed)
    try:
        review = review_of(report)
    except Exception as error:
        print(f"The checker failed on seed {seed}:\n{traceback.format_exc(limit=-2)}", file=sys.stderr)
        review = Review(report.name, problem=f"failed with {error!r}")
    return {name: getattr(report, name) for name in _BREAKDOWNS}, _with_draft(report, review)


def _with_draft(report, review):
    whole, draft = score(report, review), score_draft(report, review.draft)
    whole.add(draft)
    whole.misses += draft.misses
    return whole


def _share(hits, total):
    return f"{hits}/{total} {hits / total:4.0%}" if total else "-"


def _print_scores(scored, verbose):
    whole, parts, reports, misses = Score(), defaultdict(Score), Counter(), defaultdict(list)
    for kinds, result in scored:
        whole.add(result)
        for breakdown, kind in kinds.items():
            if kind:
                parts[breakdown, kind].add(result)
                reports[breakdown, kind] += 1
        misses[kinds["layout"], kinds["slip"] or "no slip"] += result.misses
    for layout, slip in sorted(misses):
        if verbose and misses[layout, slip]:
            print(f"\n{layout}, {slip}", *misses[layout, slip], sep="\n")
    for breakdown in _BREAKDOWNS:
        titles = (
            "confirmed",
            "caught",
            "or queried",
            "false alarms",
            "called right",
            "right queried",
            "drafts right",
            "wrong value",
        )
        print(f"\n{breakdown:<31}{'reports':>7}", *(f"{title:>14}" for title in titles))
        for key in sorted(key for key in parts if key[0] == breakdown):
            shares = (_share(parts[key].hits[measure], parts[key].totals[measure]) for measure in _MEASURES)
            print(f"{key[1]:<31}{reports[key]:>7}", *(f"{share:>14}" for share in shares))
    print()
    for measure in _MEASURES:
        hits, total = whole.hits[measure], whole.totals[measure]
        print(f"{measure}: {hits} of {total}" + (f" ({hits / total:.1%})" if total else ""))


def _altered(seed):
    report = harmless.undamaged(make_report(seed))
    before = harmless.findings(report, report.unplaced)
    return seed, report.kinds, {change: harmless.differences(report, change, before) for change in harmless.CHANGES}


def _print_invariance(altered, verbose):
    unchanged, total = Counter(), 0
    for seed, kinds, by_change in altered:
        total += 1
        for change, differences in by_change.items():
            unchanged[change] += not differences
            if verbose and differences:
                print(f"{change}: seed {seed} ({', '.join(kinds)}): {'; '.join(differences)}")
    for change in harmless.CHANGES:
        print(f"{change}: the same findings in {unchanged[change]} of {total} reports")


def _show(report, options):
    """A file that is not text is shown as text; --write saves the file itself."""
    is_text = report.format not in ("docx", "xlsx", "pdf")
    print(f"{report.name}: {', '.join(report.kinds)}")
    shown = report if is_text else replace(report, format="txt", damage="")
    for number, line in enumerate(shown.content.decode().split("\n"), 1):
        print(f"{number:>3} {line}" if is_text else line)
    for label in report.labels.values():
        if label.label in ("error", "carried"):
            print(f"{label.label}: {label.place}: {label.what} {label.printed}, rightly {label.right}")
    if options.verbose:
        print(*_with_draft(report, review_of(report)).misses, sep="\n")
    if options.write:
        _save(report, options.write)


def main(arguments=None):
    options = _options(arguments)
    if options.show is not None:
        report = make_report(options.show)
        return _show(
            harmless.changed(harmless.undamaged(report), options.change) if options.change else report, options
        )
    seeds = list(islice(_seeds(options.seed, options.only), options.count))
    if options.write:
        for seed in seeds:
            _save(make_report(seed), options.write)
    if options.no_score:
        return None
    work, summarise = (_altered, _print_invariance) if options.invariance else (_scored, _print_scores)
    if options.jobs == 1:
        return summarise(map(work, seeds), options.verbose)
    with ProcessPoolExecutor(options.jobs) as pool:
        return summarise(pool.map(work, seeds, chunksize=4), options.verbose)


if __name__ == "__main__":
    main()

import csv
import subprocess

import openpyxl
import pytest

from rfsym.core.code.excel import ExcelPrinter, in_unit
from rfsym.rules.catalogue import formula, formulas
from rfsym.units import UNITS
from tests import needs
from tests.core.points import AWKWARD, agrees, exactly, points

LONGEST_FORMULA = 8192  # Excel's limit


def row(chosen, number, values, options):
    """One line of a sheet: the formula in column A, and its inputs and options beside it."""
    cells = [f"{column}{number}" for column in "BCDEFGHIJK"]
    printer = ExcelPrinter.of(
        chosen,
        {each.symbol.notation: cell for each, cell in zip(chosen.inputs, cells, strict=False)},
        option_cells=dict(zip(options, cells[len(values) :], strict=False)),
    )
    return ["=" + printer.result(chosen), *values, *options.values()]


def recalculated(rows, folder):
    program = needs.program("soffice", "libreoffice")
    book = openpyxl.Workbook()
    for each in rows:
        book.active.append(each)
        book.active.cell(book.active.max_row, 1).number_format = "0.00000000000000E+00"
    book.save(folder / "cells.xlsx")
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [program, profile, "--headless", "--convert-to", "csv", "cells.xlsx"]
    subprocess.run(command, cwd=folder, check=True, capture_output=True, timeout=300)
    with (folder / "cells.csv").open(encoding="latin-1") as stream:
        return [None if line[0] == "#N/A" else float(line[0]) for line in csv.reader(stream)]


def test_cells_agree_with_the_exact_evaluator(tmp_path):
    cases = [
        (chosen, numbers, options, exactly(chosen, numbers, options))
        for chosen in (*formulas().values(), AWKWARD)
        for numbers, options in points(chosen, 60 if chosen is AWKWARD else 6)
        # A spreadsheet keeps 15 figures.
        if all(float(f"{number:.15g}") == number for number in numbers)
    ]
    exclusion, limit = formula("kdb447498.exclusion_value"), formula("fcc.mpe_power_density")
    cases += [
        (exclusion, [2.5, 4, 5], {}, 1.2),
        (exclusion, [61, 2.25, 30], {}, 3.1),
        (exclusion, [None, 4, 5], {}, None),
        (exclusion, ["5 mW", 4, 5], {}, None),
        (limit, [900], {"tier": "workers"}, None),
    ]
    rows = [row(chosen, number, values, options) for number, (chosen, values, options, _) in enumerate(cases, 1)]
    assert max(len(each[0]) for each in rows) < LONGEST_FORMULA
    for found, (chosen, values, options, expected) in zip(recalculated(rows, tmp_path), cases, strict=True):
        assert agrees(found, expected), (chosen.id, values, options)


def test_a_step_reads_like_the_regulation():
    chosen = formula("fcc.mpe_power_density")
    printer = ExcelPrinter.of(chosen, {"f": "B2"}, options={"tier": "general"})
    assert printer.definition(chosen.steps[0][1]) == (
        "IF(B2<=1.34,100,IF(B2<=30,180/B2^2,IF(B2<=300,0.2,IF(B2<=1500,B2/1500,1.0))))"
    )
    assert printer.in_range(chosen.inputs[0]) == "AND(ISNUMBER(B2),B2>=0.3,B2<=100000)"


@pytest.mark.parametrize(
    ("source", "target", "expected"),
    [
        ("mm", "mm", "A1"),
        ("mm", "cm", "(A1/10)"),
        ("dBm", "W", "(10^(A1/10)/1000)"),
        ("dBd", "dBi", "(A1+2.15)"),
        ("V/m", "dBµV/m", "(20*LOG10(A1*1000000))"),
    ],
)
def test_a_cell_in_another_unit(source, target, expected):
    assert in_unit("A1", UNITS[source], UNITS[target]) == expected

"""What an appendix says. Expected figures are worked out here, apart from the code."""

import math
import re

import pytest

import rfsym
from rfsym.documents.appendix.outline import appendix
from rfsym.documents.model import Bullets, Callout, Cell, Equation, Figure, Heading, Paragraph, Table, plain
from rfsym.documents.options import Options
from tests.assess import random_devices
from tests.assess.devices import radio
from tests.documents.samples import ALL_RULES, device, many, pdf_pages, written


def blocks(keys, **options):
    result = rfsym.evaluate(keys)
    return appendix(result, result.headroom(), Options(**options), carries_record=True).blocks


def cells(row):
    return [" ".join(plain(each.text if isinstance(each, Cell) else each).split()) for each in row]


def words(block):
    match block:
        case Callout():
            return " ".join(map(words, block.blocks))
        case Table():
            return " ".join([plain(block.caption), *(" | ".join(cells(row)) for row in (block.heading, *block.rows))])
        case Bullets():
            return " ".join(map(plain, block.items))
        case Equation():
            return " ".join(block.sides)
    return plain(block.caption if isinstance(block, Figure) else block.text)


def text(found):
    return " ".join(map(words, found))


def table(found, caption):
    """Its rows by their first cell, with the heading's."""
    first = next(each for each in found if isinstance(each, Table) and plain(each.caption).startswith(caption))
    return {name: rest for name, *rest in map(cells, (first.heading, *first.rows))}


def headings(found, level):
    return [plain(each.text) for each in found if isinstance(each, Heading) and each.level == level]


@pytest.fixture(scope="module")
def fifty():
    return rfsym.evaluate(many(50, rules=["fcc-v06"]))


def test_the_first_page_answers_the_reviewer():
    cover = {"applicant": "Example Ltd", "model": "M-7", "fcc_id": "XXX-M7", "ic_number": "0000A-M7"}
    cover |= {"report_number": "R-1042", "date": "3 March 2026", "author": "A. Engineer"}
    keys = device(radio("Wi-Fi", power="100 mW"), rules=["fcc-v06"], appendix=cover)
    page, ratio = pdf_pages(written(keys, ".pdf").content)[0], 100 / (4 * math.pi * 20**2)
    assert all(each in page for each in ("Sensor", "KDB 447498 D01 v06", "Verdict: complies.", *cover.values()))
    assert f"The worst ratio is {ratio:.4g}, a margin of {-10 * math.log10(ratio):.1f} dB" in page


def test_a_failing_device_is_told_why_and_what_would_pass():
    found = blocks(device(radio("Link", power="15 W", gain="20 dBi"), distance="1 m"))
    verdict = next(each for each in found if isinstance(each, Callout))
    assert verdict.tone == "fail" and "Verdict: exceeds." in words(verdict)
    assert "11.94" in words(verdict) and "−10.8 dB" in words(verdict)  # 1500 W over 4π m², against 10 W/m²
    assert "What would pass" in words(verdict) and "3.46 m" in words(verdict)


def test_a_ratio_that_passes_is_not_offered_as_the_worst_of_a_failing_device():
    found = blocks(device(radio(power="1 mW"), radio("B", "60 GHz", eirp="1 W"), rules=ALL_RULES[1:3], distance="5 mm"))
    assert "Some failing results have no ratio" in text(found)
    assert table(found, "Results")["Margin (dB)"] == ["–", "–"]


def test_several_markets_open_with_a_table_of_markets_by_transmitters():
    keys = device(radio("BLE", power="1 mW"), radio("Wi-Fi", power="25 mW"), rules=ALL_RULES, distance="22 mm")
    rows = table(blocks(keys), "Results")
    assert [each.split("(")[1][:-1] for each in rows["Transmitter"]] == ALL_RULES
    assert list(rows)[1:4] == ["BLE", "Wi-Fi", "BLE + Wi-Fi together"]
    assert rows["BLE"][4] == "Exempt 0.05" and rows["Wi-Fi"][4] == "Evaluation required 1.25"  # against 20 mW
    page = pdf_pages(written(keys, ".pdf").content)[0]
    assert "Whole device" in page and "Unconfirmed (ised-6)" in page


def test_what_is_unconfirmed_is_flagged_beside_the_verdict_and_its_cells_are_printed():
    found = blocks(device(radio(frequency="2480 MHz", power="5 mW"), rules=["ised-6"], distance="22 mm"))
    assert "It rests on unconfirmed figures" in words(next(each for each in found if isinstance(each, Callout)))
    assert table(found, "Results")["A"][-1] == "Exempt*"
    assert table(found, "From RSS-102 Issue 6") == {
        "Frequency (MHz)": ["At 20 mm (mW)"],
        "2450": ["32"],
        "3500": ["29"],
    }
    assert "unconfirmed" not in text(blocks(device(radio(power="5 W"), rules=["fcc-v06"], distance="1 m"))[:4])


def test_each_calculation_has_its_clause_formula_values_result_and_comparison():
    whole = text(blocks(device(radio(frequency="5825 MHz", power="10 mW"), distance="29 mm")))
    clause, formula = r"47 CFR 1\.1307\(b\)\(3\)\(i\)\(B\)", r"\\frac\{d\}\{20\\,\\text\{cm\}\}"
    assert re.search(
        rf"{clause}.*{formula}.*\\frac\{{2\.9\\,.*= 54\.05\\,.*10 mW ≤ 54\.05 mW: the exemption is met", whole
    )
    assert "MPE evaluation | A | In portable use" in whole


def test_the_deciding_route_comes_first_and_the_erp_route_shows_that_it_is_clear_of_the_near_field():
    found = blocks(device(radio(frequency="14-28 MHz", erp="10 W"), distance="5 m"))
    assert headings(found, 2)[:2] == ["ERP-based exemption", "1 mW exemption"]
    assert "λ/2π on, which is 3.409 m at 14 MHz" in text(found)  # 3.4081, rounded up


def test_headroom_and_the_sentence_for_the_manual():
    found = blocks(device(radio(power="1 W"), rules=["fcc-v06"], distance="30 cm"))
    _, power, gain, duty = table(found, "Headroom")["A"]
    assert (power, gain, duty) == ("≤ 11.3 W", "≤ 10.5 dBi (a)", "any")  # 4π × 30² cm² × 1 mW/cm² is 11.31 W
    assert "separation of at least 30 cm" in text(found)
    assert "Alone or together" in table(blocks(device()), "Headroom")["Transmitter"]


def test_readings_are_listed_once():
    (readings,) = [e for e in blocks(device(rules=ALL_RULES)) if isinstance(e, Bullets) and "tune-up" in words(e)]
    assert len(set(readings.items)) == len(readings.items) > 6


def test_small_and_close_figures_keep_their_digits():
    assert table(blocks(device(radio(power="0.000085 mW"))), "The greatest powers")["A"][1] == "0.000085"
    alone = device(radio(frequency="13.56 MHz", power="1.0004 mW"), distance="5 mm")
    halves = (radio(name, power=power) for name, power in (("A", "1530 mW"), ("B", "1531.224 mW")))  # of 3060 mW
    for keys in (alone, device(*halves, route="sar-based")):
        whole = text(blocks(keys))
        assert "1.0004" in whole and not re.search(r"(?<![\d.])1\.000?(?!\d)", whole)
    near = text(blocks(device(radio(power="20.0004 mW"), rules=["eu"], distance="5 mm")))
    assert "20.0004 mW > 20 mW" in near and not re.search(r"20\.00(?!\d)", near)


def test_fifty_transmitters_get_a_row_each_and_the_worst_its_working(fifty):
    room = fifty.headroom()
    short, full = (appendix(fifty, room, Options(e), carries_record=True).blocks for e in ("summary", "full"))
    names = [each.name for each in fifty.device.transmitters]
    for caption in ("All results", "As declared", "MPE evaluation", "Headroom"):
        assert set(names) <= set(table(short, caption))
    assert len(table(short, "The worst results")) == 1 + 5 + 1  # the heading, each radio's worst mode, and the sum
    worst = max(fifty.assessments[0].transmitters, key=lambda each: each.ratio).name
    assert [each.split(",")[0] for each in headings(short, 3) if ", at " in each] == [worst]
    assert [each.split(",")[0] for each in headings(full, 3) if ", at " in each] == names


def test_fifty_transmitters_fit_a_dozen_pages_and_long_tables_repeat_their_headings(fifty, tmp_path):
    fifty.write(tmp_path / "a.pdf")
    pages = pdf_pages((tmp_path / "a.pdf").read_bytes())
    assert len(pages) <= 12 and "Verdict: complies" in pages[0]
    assert not any(
        page.startswith("Mode") and ", at " not in page[:20] and "Power in" not in page[:20] for page in pages
    )
    assert sum(page.startswith("Transmitter") for page in pages) >= 4


def test_of_a_route_that_no_verdict_rests_on_many_transmitters_show_the_best_and_the_worst():
    keys = many(10)
    assert list(table(blocks(keys), "1 mW exemption"))[1:] == ["Mode 0", "Mode 9"]
    keys["transmitter"][4] |= {"power": "1 mW", "frequency": "100 MHz"}
    assert len(table(blocks(keys), "1 mW exemption")) == 11


def test_a_failing_mode_among_many_is_on_the_first_page():
    keys = many(10, rules=["fcc-v06"])
    keys["transmitter"][7]["power"] = "40 dBm"
    assert table(blocks(keys), "The worst results")["Mode 7"][-1] == "Exceeds"


def test_derivations_come_on_request():
    keys = device(radio(field="90 dBµV/m @ 3 m"))
    assert "Derivations" not in headings(blocks(keys), 1)
    assert "EIRP in dBm from field strength in dBµV/m" in headings(blocks(keys, derivations=True), 2)


def test_a_notebook_shows_the_verdict_and_the_mathematics():
    shown = rfsym.evaluate(device())._repr_html_()
    assert "Verdict: exempt" in shown and "<math" in shown and "<html" not in shown


def test_no_paragraph_is_empty():
    assert all(words(each) for each in blocks(device(radio(power="1 mW"))) if isinstance(each, Paragraph))


@pytest.mark.parametrize("seed", range(24))
def test_devices_of_every_kind_get_an_appendix_that_states_their_verdict(seed):
    keys = random_devices.device(seed, count=9 if seed % 5 == 0 else None)
    page = written(keys, ".html", detail="full" if seed % 4 == 0 else "summary").content.decode()
    assert f"Verdict: {rfsym.evaluate(keys).verdict.replace('-', ' ')}." in page


def test_for_many_markets_a_route_that_decides_nothing_shows_only_its_worst_case():
    radios = [radio(name, power=f"{power} mW") for name, power in (("A", 10), ("B", 30), ("C", 20))]
    one, three = (blocks(device(*radios, rules=rules)) for rules in (["fcc"], ["fcc", "fcc-v06", "eu"]))
    worked = [[each[0] for each in headings(found, 3) if ", at " in each] for found in (one, three)]
    assert "".join(worked[0]) == "ABC" * 3  # the SAR-based and ERP-based exemptions, and the MPE evaluation
    assert "".join(worked[1]).startswith("ABC" + "B" + "B")


def test_an_author_gets_a_place_to_sign():
    assert "Signature" in text(blocks(device(appendix={"author": "A. Engineer"})))
    assert "Signature" not in text(blocks(device()))

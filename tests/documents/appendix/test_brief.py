"""The exhibit as labs file it, and the study of a dish."""

import subprocess

import pytest

import rfsym
from rfsym.assess.dishes import study_of
from rfsym.documents.appendix.outline import appendix
from rfsym.documents.options import Options
from rfsym.examples import EXAMPLES
from tests import needs
from tests.assess import random_devices
from tests.assess.devices import radio
from tests.documents.appendix.test_content import pdf_pages, table, text

DUAL_BAND = {
    "name": "Dual-band unit",
    "rules": ["fcc"],
    "route": "erp-based",
    "distance": "200 mm",
    "simultaneous": [["Bluetooth", "Wi-Fi 2.4 GHz"], ["Bluetooth", "Wi-Fi 5 GHz"]],
    "transmitter": [
        radio("Bluetooth", "2402-2480 MHz", power="11 dBm", gain="4.94 dBi"),
        radio("Wi-Fi 2.4 GHz", "2412-2462 MHz", power="19 dBm", gain="4.94 dBi"),
        radio("Wi-Fi 5 GHz", "5180-5825 MHz", power="16.5 dBm", gain="3.43 dBi"),
    ],
}


def blocks(device, detail="brief"):
    result = rfsym.evaluate(device)
    return appendix(result, result.headroom(), Options(detail), carries_record=True).blocks


def test_it_has_the_filed_figures_and_only_the_exemption_that_is_claimed():
    found = blocks(DUAL_BAND)
    # The lab prints 151.01 mW against 768 mW, and a sum of 0.23.
    assert table(found, "Results")["Wi-Fi 2.4 GHz"] == ["2412", "200", "79.43", "0.1510", "0.768", "0.1966", "Exempt"]
    assert table(found, "Sums")["Bluetooth + Wi-Fi 2.4 GHz together"] == ["0.03116 + 0.1966", "0.2278", "Exempt"]
    assert text(found).count("19.2") == 1 and "Signature" in text(found)
    assert "SAR-based" not in text(found) and "1 mW" not in text(found)


@pytest.mark.parametrize("rules", random_devices.EVERY_RULE_SET)
def test_it_takes_two_pages_at_most_and_replays(rules, tmp_path):
    rfsym.evaluate(DUAL_BAND, rules=[rules]).write(path := tmp_path / "a.pdf", detail="brief")
    assert len(pdf_pages(path.read_bytes())) <= 2
    assert rfsym.replay(path).identical


@pytest.mark.parametrize("ending", [".docx", ".tex"])
def test_so_it_does_in_word_and_in_latex(ending, tmp_path):
    if ending == ".tex":
        command = [needs.program("pdflatex"), "-interaction=nonstopmode"]
    else:
        profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
        command = [needs.program("soffice", "libreoffice"), profile, "--headless", "--convert-to", "pdf"]
    rfsym.evaluate(DUAL_BAND).write(path := tmp_path / f"a{ending}", detail="brief")
    subprocess.run([*command, path.name], cwd=tmp_path, check=True, capture_output=True, timeout=300)
    assert len(pdf_pages((tmp_path / "a.pdf").read_bytes())) <= 2


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("detail", ["brief", "summary"])
def test_every_verdict_and_warning_is_on_the_pages(seed, detail):
    device = random_devices.full_device(seed, ["fcc", "ised-6", "eu"] if seed % 4 == 0 else None)
    result, shown = rfsym.evaluate(device), text(blocks(device, detail))
    assert f"Verdict: {result.verdict.replace('-', ' ')}." in shown
    assert all(warning.text in shown for part in result.assessments for warning in part.warnings)


def test_both_measured_fields_stand_beside_their_limits():
    shown = text(blocks(EXAMPLES["charger"]))
    assert "614" in shown and "1.63" in shown and "KDB 680106" in shown


def dish(frequency, power, gain, diameter, **keys):
    own = radio("Dish", frequency, power=power, gain=gain, antenna_diameter=diameter, **keys)
    return {"rules": ["fcc"], "distance": "10 m", "transmitter": [own]}


def test_the_regions_of_two_filed_earth_stations():
    def figures(device):
        surface, near, _, far, *_ = study_of(rfsym.evaluate(device).assessments[0].members[0]).regions
        densities = (float(region.density.result.magnitude("mW/cm²")) for region in (surface, near, far))
        return [*densities, float(near.end.value), float(far.start.value)]

    # The first prints half of this surface value, and the second a near field that is too short by a factor of π.
    large = dish("14208.17 MHz", "573.97 W", "277300 numeric", "4.6 m", aperture_efficiency="69.8 %")
    assert figures(large) == pytest.approx([13.81, 9.645, 3.499, 250.711, 601.706], rel=0.003)
    surface, near, _, extent, _ = figures(dish("14200 MHz", "2.17 W", "49.2 dBi", "2.4 m"))
    assert (surface, near, extent) == pytest.approx((0.192, 0.125, 68.2), rel=0.003)


def test_the_study_gives_the_safe_distance_for_both_tiers():
    # The near field has 16 × 0.65 × 40 W / (π × 1.44 m²) = 9.196 mW/cm² up to 17.11 m, which falls to 5 at 31.47 m.
    # For the public it is the far field: √(40 W × 20893 / (4π × 10 W/m²)) = 81.55 m.
    found = blocks(dish("14250 MHz", "40 W", "43.2 dBi", "1.2 m", aperture_efficiency="65 %"), "summary")
    rows = table(found, "The regions")
    assert rows["Safe distance"][-2:] == ["81.6 m", "31.5 m"]
    assert rows["Near field"] == ["up to 17.11", "9.196", "9.196 over", "1.839 over"]

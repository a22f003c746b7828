"""The derivations of the catalogue, against published figures and arithmetic in floats."""

import ast
import math
import subprocess
import sys
from fractions import Fraction
from pathlib import Path
from types import ModuleType

import pytest

from rfsym.core.arithmetic import value_of
from rfsym.errors import DeclarationError, RfsymError
from rfsym.proof.derivations import prove
from rfsym.rules import catalogue
from rfsym.rules.derivations import behind, declared_in, derivation, derivations, involving, modules

approx = pytest.approx


def results(id):
    data = derivation(id).to_dict()
    return [data["steps"][number - 1] for number in data["results"]]


def texts(id):
    return [each["equation"]["text"] for each in results(id) if each["equation"]]


def value(step, **values):
    known = {each.notation: each.value for each in step.equation.constants}
    return float(value_of(step.equation.right, known | {name: Fraction(each) for name, each in values.items()}))


@pytest.mark.parametrize("id", derivations())
def test_every_step_is_proved(id):
    proofs = prove(derivation(id))
    assert len(proofs) == len(derivation(id).moves)
    assert [str(each) for each in proofs if not each.holds or each.method != "symbolic"] == []


@pytest.mark.parametrize("id", derivations())
def test_each_takes_from_the_catalogue_and_reads_as_sentences(id):
    declared = derivation(id)
    assert id not in catalogue.entries()
    assert id.partition(".")[0] in {each.partition(".")[0] for each in catalogue.entries()}
    assert all(catalogue.entry(each.id) is each for move in declared.moves for each in move.cites)
    assert declared.explains
    assert set(declared.explains) <= set(catalogue.entries())
    assert all(
        text[0].isupper() and text.endswith(".") for text in (declared.summary, *(m.says for m in declared.moves))
    )
    assert max(map(len, declared.text().splitlines())) <= 80
    assert "$" not in declared.text()


def test_no_derived_constant_is_typed():
    trees = [ast.parse(Path(module.__file__).read_text(encoding="utf-8")) for module in modules()]
    typed = {node.value for tree in trees for node in ast.walk(tree) if isinstance(node, ast.Constant)}
    assert {each for each in typed if isinstance(each, int | float)} <= {1, 2, 3, 4, 5, 10, 20}
    found = ("0.282", "0.079", "3770", "37.7", "104.7", "95.2", "1.64", "2.15", "19.2")
    assert not [each for each in typed if isinstance(each, str) and any(digits in each for digits in found)]


def test_safe_distance_in_decibels():
    (result,) = results("physics.safe_distance_db")
    exact = math.sqrt(11310) / 377
    assert result["equation"]["text"] == "d ≈ 0.282 × 10^((P + G) / 20) / √S"
    assert result["equation"]["units"] == {"d": "cm", "P": "dBm", "G": "dBi", "S": "mW/cm²"}
    assert result["rounding"] == approx({"exact": exact, "rounded": 0.282, "relative_error": 0.282 / exact - 1})
    # 1 W into 6 dBi reaches 1 mW/cm² at 17.8 cm.
    assert value(derivation("physics.safe_distance_db").results[0], P=30, G=6, S=1) == approx(17.8, abs=0.01)


def test_power_density_in_decibels():
    once, twice, apart = results("physics.power_density_db")
    assert once["equation"]["text"] == "S ≈ 0.0796 × 10^((P + G) / 10) / d²"
    assert twice["equation"]["text"] == "S ≈ 0.0795 × 10^((P + G) / 10) / d²"
    assert (once["rounding"]["exact"], twice["rounding"]["exact"]) == approx((30 / 377, 0.282**2))
    assert apart["ratio"] == approx(0.0795 * 377 / 30)


def test_friis_against_field():
    friis, field, apart = results("physics.friis_against_field")
    assert friis["equation"]["constants"] == {"k_1": {"exact": "4π", "value": approx(4 * math.pi)}}
    assert field["equation"]["constants"] == {"k_2": {"exact": "377 / 30", "value": approx(377 / 30)}}
    assert apart["ratio"] == approx(120 * math.pi / 377, rel=1e-12)


def test_plane_wave():
    assert texts("physics.plane_wave_density") == ["S = E² / 3770", "S = 37.7·H²"]


def test_power_from_a_measured_field():
    assert texts("physics.power_from_measurement") == ["EIRP = (E·d)² / 30", "P = (E·d)² / (30·G)"]


def test_eirp_in_decibels():
    general, usual = results("physics.eirp_from_field_db")
    assert texts("physics.eirp_from_field_db") == ["EIRP ≈ E + 20·log10(d) - 104.77", "EIRP ≈ E - 95.2"]
    assert general["rounding"]["exact"] == approx(90 + 10 * math.log10(30), rel=1e-12)
    assert usual["rounding"]["exact"] == approx(90 + 10 * math.log10(30 / 9), rel=1e-12)
    assert usual["equation"]["conditions"] == ["d = 3 m"]
    assert "So EIRP comes out 0.029 dB more." in " ".join(derivation("physics.eirp_from_field_db").text().split())


def test_dipole_gain():
    assert texts("physics.dipole_gain") == ["ERP = EIRP - 2.15", "ERP = EIRP / 1.64"]
    assert results("physics.dipole_gain")[-1]["ratio"] == approx(1.64 / 10**0.215, rel=1e-12)


def test_erp_thresholds():
    rows = results("fcc.erp_thresholds_from_mpe")[0]["rows"]
    assert [row["rounded"] for row in rows] == [1920, 3450, 3.83, 0.0128, 19.2]
    assert [row["exact"] for row in rows] == approx([math.pi * 10 * s / 1.64 for s in (100, 180, 0.2, 1 / 1500, 1)])


def test_rss_102_limits():
    rows = results("rss102_i5.eirp_limits_from_sc6")[0]["rows"]
    assert [row["rounded"] for row in rows] == [1, 4.49, 0.6, 0.0131, 5]
    assert [row["exact"] for row in rows] == approx([4 * math.pi * 0.04 * s for s in (2, 8.944, 1.291, 0.02619, 10)])
    both = (catalogue.formula(f"rss102_i{issue}.eirp_exemption_limit") for issue in (5, 6))
    assert len({each.fingerprint for each in both}) == 1


def test_sar_based_threshold():
    at_2_cm, least, _ = derivation("fcc.sar_threshold_by_distance").results
    assert texts("fcc.sar_threshold_by_distance")[0] == "P_th = 60 / √f"
    assert value(at_2_cm, f="2.45") == approx(38, abs=0.5)  # KDB 447498 D04, Table B.2: 2450 MHz at 20 mm
    exponent = math.log10(3060 * math.sqrt(5.825) / 60)
    assert value(least, P_max=3060 * (2.9 / 20) ** exponent, ERP_20cm=3060, x=exponent) == approx(2.9)


def test_exclusion_threshold():
    threshold, _ = derivation("kdb447498.threshold_from_value").results
    assert texts("kdb447498.threshold_from_value") == ["P_th = N·d / √f", "SAR_est = 0.4"]
    assert value(threshold, N=3, d=25, f="2.45") == approx(48, abs=0.5)  # KDB 447498 D01, Appendix A
    assert "It rests on a figure that is unconfirmed" in " ".join(
        derivation("kdb447498.threshold_from_value").text().split()
    )


def test_several_sources():
    assert texts("physics.safe_distance_of_several") == ["R = √(Σ P_i·G_i / (4π·S_limit_i))", "R = √(Σ R_i²)"]


def test_the_derivations_behind_formulas():
    assert behind([]) == behind(["fcc.one_milliwatt_threshold"]) == []
    ids = [each.id for each in behind(["fcc.erp_exemption_threshold", "physics.erp", "physics.eirp_from_erp"])]
    assert ids == ["physics.dipole_gain", "fcc.erp_thresholds_from_mpe"]
    assert behind(["fcc.mpe_power_density"]) == []
    assert [each.id for each in involving("fcc.mpe_power_density")] == ["fcc.erp_thresholds_from_mpe"]


def test_an_unknown_id_is_refused_with_a_suggestion():
    with pytest.raises(RfsymError, match=r'Did you mean "physics\.safe_distance_db"'):
        derivation("physics.safe_distanse_db")
    with pytest.raises(RfsymError, match=r"For that formula, see fcc\.erp_thresholds_from_mpe"):
        derivation("fcc.erp_exemption_threshold")
    with pytest.raises(RfsymError, match="there is no derivation"):
        derivation(None)


def test_two_derivations_cannot_share_an_id():
    first, module = derivation("physics.dipole_gain"), ModuleType("mine")
    module.first, module.second = first, type(first)(first.id, "Again", moves=first.moves)
    with pytest.raises(DeclarationError, match="two derivations have the id"):
        declared_in([module])


def test_nothing_is_worked_out_or_proved_at_import():
    code = """
import sys
from rfsym.rules import catalogue
catalogue.entries()
assert "rfsym.core.derivation" not in sys.modules
from rfsym.rules.derivations import derivations
assert not any("steps" in vars(each) for each in derivations().values())
assert "rfsym.proof" not in sys.modules
"""
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stderr == ""


def test_the_moment_of_a_small_loop():
    from_power, _ = derivation("loop.moment").results
    assert value(from_power, P_rad=1, R_min=299.792458 / 7 / (2 * math.pi)) == approx(10.4, abs=0.05)


@pytest.mark.parametrize(
    ("id", "far_field", "unconfirmed"),
    [
        ("rss102_i5.eirp_limits_from_sc6", True, True),
        ("physics.safe_distance_db", True, False),
        ("physics.eirp_from_field_db", True, False),
        ("loop.moment", False, False),
    ],
)
def test_a_derivation_says_where_it_holds_and_what_is_unconfirmed(id, far_field, unconfirmed):
    text = " ".join(derivation(id).text().split())
    assert ("only in the far field" in text, "unconfirmed" in text) == (far_field, unconfirmed)

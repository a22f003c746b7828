from tests.mutation.slips import constants, slips

SOURCE = '''"""47 CFR 1.1307."""
λ = Symbol("r_1", "ratio", "1")
limit = Formula(
    "rule.limit_2", "Table 1", source=CFR.clause("4.3"), inputs=[f.within("0.3-6")],
    steps={λ: bands(f, {"[0.3, 1.5)": 2040 * f, ">= 1.5": constant("1.31e-2", "1")}), k: grid(f, d, """
         5
    300 71""", unit="mW")},
    claims=[Jumps(f, {1.5: "+7 %"})],
    note="Up to 20 cm.",
)
'''.encode()


def test_finds_figures_in_numbers_ranges_and_grids_but_not_in_words_or_claims():
    found = constants(SOURCE)
    assert " ".join(each.digits for each in found) == "0.3 6 0.3 1.5 2040 1.5 1.31 2 5 300 71"
    assert found[4].mistyped(SOURCE, "2400") == SOURCE.replace(b"2040", b"2400")


def test_slips():
    assert slips("2040") == ["2041", "240", "2400", "2004", "204"]
    assert slips("0.09") == ["0.08", "0.90"]
    assert slips("11") == ["12", "1"]

import pytest

from rfsym.review.lexicon.markup import plain


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("Power 15.2 dBm", "Power 15.2 dBm"),
        ("−3.2 × 10⁻² mW/cm²", "-3.2 * 10^(-2) mW/cm^(2)"),
        ("P_{out} and S₁ in W/m^{2}", "P_out and S_1 in W/m^(2)"),
        ("8 +/- 1 dBm <= 10", "8 ± 1 dBm ≤ 10"),
        ("**0.52** and R**2", "0.52 and R^2"),
        (r"$S = \frac{PG}{4\pi R^2}$", "S = ((PG)/(4π R^2))"),
        (r"$1{,}5\,\text{mW}$", "1,5 mW"),
        ("file_name", "file_name"),
    ],
)
def test_markup_is_resolved(source, expected):
    assert plain(source)[0] == expected


def test_each_character_knows_its_offset_in_the_source():
    source = r"$\text{P} = 31.6$ cm²"
    text, origins = plain(source)
    assert origins[text.index("31.6")] == source.index("31.6")
    assert origins[text.index("^")] == source.index("²")
    assert origins[len(text) :] == [len(source)]

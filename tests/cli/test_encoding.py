import pytest

from rfsym.cli.encoding import spell_out_unencodable


@pytest.mark.parametrize(
    ("text", "encoding", "spelled"),
    [
        ("d ≥ λ/2π", "ascii", "d >= lambda/2pi"),
        ("P·√f / √(30·P)", "ascii", "P*sqrt(f) / sqrt(30*P)"),
        ("60 / √2.45 ≤ 1 mW/cm²", "cp1252", "60 / sqrt(2.45) <= 1 mW/cm²"),
        ("天线", "cp437", "\\u5929\\u7ebf"),
    ],
)
def test_what_a_console_cannot_encode_is_spelled_out(capsys, text, encoding, spelled):
    spell_out_unencodable()
    assert text.encode(encoding, "rfsym-spell-out").decode(encoding) == spelled

import pytest

from rfsym.prose import listed


@pytest.mark.parametrize(
    ("words", "options", "expected"),
    [
        ("", {}, ""),
        ("a", {}, "a"),
        ("abc", {}, "a, b and c"),
        ("ab", {"last": " or "}, "a or b"),
        ("abc", {"most": 3}, "a, b and c"),
        ("abcde", {"most": 3, "between": " + ", "last": " + "}, "a + b and 3 more"),
    ],
)
def test_a_list_of_words(words, options, expected):
    assert listed(words, **options) == expected

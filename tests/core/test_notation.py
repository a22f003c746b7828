"""The printer keeps the order in which a formula was written, and brackets what would otherwise be misread."""

from dataclasses import replace

import pytest

from rfsym.core import constant, log10, pi, sqrt
from rfsym.core.notation import LATEX, TEXT
from rfsym.core.summation import over_sources, per_source
from rfsym.rules.symbols import EIRP, G, P, R, S_limit, d, f

P_i, S_i = per_source(P), per_source(S_limit)


@pytest.mark.parametrize(
    ("term", "text", "latex"),
    [
        (P * G / (4 * pi * R**2), "P·G / (4π·R²)", r"\frac{P\,G}{4\pi\,R^{2}}"),
        (0.0128 * R**2 * f, "0.0128·R²·f", r"0.0128\,R^{2}\,f"),
        (EIRP * G, "EIRP·G", r"\text{EIRP} \cdot G"),
        (constant(30, "Ω") * P, "30 Ω·P", r"30\,\Omega \cdot P"),
        (P - (G - d), "P - (G - d)", r"P - \left(G - d\right)"),
        (P / (G / d), "P / (G / d)", r"\frac{P}{\frac{G}{d}}"),
        (10 ** ((P + G) / 20), "10^((P + G) / 20)", r"10^{\left(P + G\right)/20}"),
        (-log10(60 / sqrt(f)), "-log10(60 / √f)", r"-\log_{10}\left(\frac{60}{\sqrt{f}}\right)"),
        (over_sources(P_i / S_i), "Σ P_i / S_limit_i", r"\sum_{i} \frac{P_{i}}{S_{\text{limit},i}}"),
        (over_sources(P_i + G), "Σ (P_i + G)", r"\sum_{i} \left(P_{i} + G\right)"),
        (G * over_sources(P_i), "G·Σ P_i", r"G\sum_{i} P_{i}"),
        (G * over_sources(P_i) * d, "(G·Σ P_i)·d", r"\left(G\sum_{i} P_{i}\right)\,d"),
        (over_sources(P_i) ** 2, "(Σ P_i)²", r"\left(\sum_{i} P_{i}\right)^{2}"),
        (over_sources(P_i) + G, "(Σ P_i) + G", r"\left(\sum_{i} P_{i}\right) + G"),
    ],
)
def test_an_expression_is_printed_as_written(term, text, latex):
    assert (TEXT.expression(term.expression), LATEX.expression(term.expression)) == (text, latex)


def test_a_fraction_in_a_table_stays_on_one_line():
    assert replace(LATEX, slashes=True).expression((P / (4 * pi)).expression) == r"P / \left(4\pi\right)"

"""A report's text as a reviewer sees it on the page: `cm^{2}` as cm², and equations without their LaTeX."""

import re

from rfsym.review.lexicon.markup import NEXT_CASE, plain

# Two prices in one sentence make no equation.
_EQUATION = re.compile(r"\$\$?((?=[^$]{0,2000}[\\^_=])[^$]{1,2000}|[^$\s]{1,40})\$\$?")
_COMMAND = re.compile(r"\\(?:[dt]?frac|sqrt|text|mathrm|pi|times|cdot|log|leq?|geq?|left|sum|lambda)(?![A-Za-z])")
_LONE_TERM = re.compile(r"(?<![\w√^)])\(([\d.]+|[^\W\d]+)\)(?=/)|(?<=/)\(([\d.]+|[^\W\d])\)")
_WHOLE_FRACTION = re.compile(r"(?<==) ?\(((?:\([^()]*\)|[^()/]+)/(?:\([^()]*\)|[^()/]+))\)(?= ?(?:=|$))")
_WHOLE_EXPONENT = re.compile(r"\^[{(] ?([-−–+]?\d{1,3}) ?[})]")
_SCRIPT = re.compile(r"([\^_]) ?\{([^{}]{0,80})\}")
_SUPERSCRIPTS = str.maketrans("0123456789+-−–", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁻")


def readable(text: str) -> str:
    if "$" in text:
        text = _EQUATION.sub(lambda equation: _equation(equation[1]), text)
    if _COMMAND.search(text):
        text = _equation(text)
    return _scripts(text)


def _equation(latex: str) -> str:
    text = _scripts(plain(latex)[0].replace(NEXT_CASE, "; ").replace("*", "×"))
    text = _LONE_TERM.sub(lambda term: term[1] or term[2], text)
    return _WHOLE_FRACTION.sub(r" \1", text)


def _scripts(text: str) -> str:
    text = _WHOLE_EXPONENT.sub(lambda exponent: exponent[1].translate(_SUPERSCRIPTS), text)
    return _SCRIPT.sub(lambda script: script[1] + _grouped(script[2]), text)


def _grouped(script: str) -> str:
    return script if re.fullmatch(r"[\w.]+", script) else f"({script})"

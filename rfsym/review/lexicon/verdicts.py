"""The words by which a report says that a device passes or fails."""

import re

_FAILS = re.compile(
    r"(?i)\bfail|\bnot?n?[ -](?:be )?(?:compl|exempt|exclu|met\b|meet|pass|satisf)|(?<!not )(?<!no )\bexceed(?:s|ed)\b"
    r"|hazard|(?<!no )(?<!not )\b(?:sar|test\w*|evaluation) (?:is )?(?:required|needed)|\bover the\b|\babove the\b"
    r"|more than the rule"
)
_PASSES = re.compile(
    r"(?i)\bpass(?:ed|es)?\b|\bcompl(?:ies|ied|iant|iance(?=\W*$)|y)\b|\bcompiles\b|\bexempt(?:ed)?\b|\bexcluded\b"
    r"|\bmeets?\b|\bmet\b|\bsatisfie[sd]\b|\bconforms?\b|\bOK\b|\bwithin (?:the |what the )?(?:limit|rule)"
    r"|\bnot (?:required|needed|necessary)\b"
    r"|\bno (?:[\w-]+ ){1,5}(?:required|needed|necessary)\b"
)
_WAIVED = re.compile(r"(?i)\bno (?:[\w-]+ ){1,5}(?:required|needed|necessary)\b")
_CONDITIONAL = re.compile(
    r"(?i)\b(?:if|when|unless|provided|shall|must|should|whether|would|may|except|to comply|passes\s+(?:with|too)"
    r"|or less passes|that pass)\b"
)
_ASKS_FOR_TEST = re.compile(r"(?i)requir|needed|necessary")
_ASKS_FOR_PASS = re.compile(r"(?i)exempt|exclu|compl|pass|meets?|\bmet\b|result|verdict")


def verdict_in(words: str, heading: str = "") -> tuple[bool, int, int] | None:
    """Whether these words report a pass, with the start and end of those that say so. None if they report neither."""
    if answer := re.fullmatch(r"(?i)\W*(yes|no)\W*", words):
        yes = answer[1].lower() == "yes"
        if _ASKS_FOR_TEST.search(heading):
            return not yes, *answer.span(1)
        return (yes, *answer.span(1)) if _ASKS_FOR_PASS.search(heading) else None
    if _CONDITIONAL.search(words):
        return None
    if found := _FAILS.search(_WAIVED.sub(lambda waived: " " * len(waived[0]), words)):
        return False, *found.span()
    found = _PASSES.search(words)
    return (True, *found.span()) if found else None

"""Small formulas to prove things about."""

from rfsym.core import Formula, Source, Symbol
from rfsym.proof.verification import prove

SOURCE = Source("A test")
y = Symbol("y", "level", "mW")
z = Symbol("z", "factor", "1")


def formula(inputs, result, *claims, symbol=y, earlier=(), id="test.formula", **more):
    return Formula(
        id, "A test", source=SOURCE, inputs=inputs, steps={**dict(earlier), symbol: result}, claims=claims, **more
    )


def proofs(entry, kind):
    found = [each for each in prove(entry).proofs if each.kind == kind]
    assert found, f"nothing of the kind {kind} was tried"
    return found


def holds(entry, kind):
    """The methods by which all proofs of a kind hold."""
    found = proofs(entry, kind)
    assert all(each.holds for each in found), [str(each) for each in found]
    return {each.method for each in found}


def failure(entry, kind, *, undecided=False):
    (found,) = [each for each in proofs(entry, kind) if not each.holds]
    assert found.undecided == undecided, str(found)
    assert found.reason
    return found


def at(proof, name):
    return proof.counterexample[name].value

"""The few functions that exported formulas call, written once for each language."""

from string import Template

PYTHON_RUNTIME = Template('''\
from math import floor, log10, pi, sqrt


class RangeError(ValueError):
    """An input outside the range in which a formula holds."""


def _checked(clause, name, value, in_range, words):
    if isinstance(value, bool) or not in_range:
        raise RangeError(f"{name} = {value} is outside the range of {clause}: {words}.")
    if value != 0 and not 1e-$exponent <= abs(value) <= 1e$exponent:
        raise RangeError(f"{name} = {value} is not a number of a size from 1e-$exponent to 1e$exponent.")
    return float(value)


def _chosen(name, choice, choices):
    if choice not in choices:
        raise RangeError(f"{name} is {choice!r}, but must be one of {', '.join(choices)}.")


def _require(clause, holds, otherwise):
    if not holds:
        raise RangeError(f"{clause} does not apply: {otherwise}.")


def _floor(value):
    """Floats can leave a value just short of the whole number that it really is."""
    return floor(value + abs(value) * $slack)


def _nearest(value, places):
    """Rounded to so many decimal places, with ties going up."""
    return _floor(value * 10**places + 0.5) / 10**places


def _between(nodes, values, at):
    """Linear between the nodes. The outer values hold beyond them."""
    after = sum(node <= at for node in nodes)
    if after in (0, len(nodes)):
        return values[-1 if after else 0]
    share = (at - nodes[after - 1]) / (nodes[after] - nodes[after - 1])
    return values[after - 1] + share * (values[after] - values[after - 1])


def _row(table, down):
    """A table's row for `down`: linear between the rows that it prints."""
    nodes, *columns = zip(*table[1:])
    return [_between(nodes, cells, down) for cells in columns]


def _look_up(table, down, across):
    """Linear between rows, in the next smaller column."""
    return _row(table, down)[sum(column <= across for column in table[0][1:])]


def _interpolated(table, down, across):
    """Linear between rows and between columns."""
    return _between(table[0], _row(table, down), across)


def _sum(clause, terms):
    _require(clause, terms, "a sum needs at least one term")
    return sum(_checked(clause, "a term", term, term >= 0, "0 or more") for term in terms)
''')

# Its own template strings need $$.
JAVASCRIPT_RUNTIME = Template("""\
function _checked(clause, name, value, inRange, words) {
  if (typeof value !== "number" || !inRange) {
    const shown = typeof value === "number" ? value : JSON.stringify(value);
    throw new RangeError(`$${name} = $${shown} is outside the range of $${clause}: $${words}.`);
  }
  if (value !== 0 && !(Math.abs(value) >= 1e-$exponent && Math.abs(value) <= 1e$exponent)) {
    throw new RangeError(`$${name} = $${value} is not a number of a size from 1e-$exponent to 1e$exponent.`);
  }
  return value;
}

function _chosen(name, choice, choices) {
  if (!choices.includes(choice)) {
    throw new RangeError(`$${name} is "$${choice}", but must be one of $${choices.join(", ")}.`);
  }
}

function _require(clause, holds, otherwise) {
  if (!holds) {
    throw new RangeError(`$${clause} does not apply: $${otherwise}.`);
  }
}

/** Floats can leave a value just short of the whole number that it really is. */
function _floor(value) {
  return Math.floor(value + Math.abs(value) * $slack);
}

/** Rounded to so many decimal places, with ties going up. */
function _nearest(value, places) {
  return _floor(value * 10 ** places + 0.5) / 10 ** places;
}

/** Linear between the nodes. The outer values hold beyond them. */
function _between(nodes, values, at) {
  const after = nodes.filter((node) => node <= at).length;
  if (after === 0 || after === nodes.length) {
    return values[Math.max(after - 1, 0)];
  }
  const share = (at - nodes[after - 1]) / (nodes[after] - nodes[after - 1]);
  return values[after - 1] + share * (values[after] - values[after - 1]);
}

/** A table's row for `down`: linear between the rows that it prints. */
function _row([heading, ...rows], down) {
  const column = (place) => rows.map((row) => row[place]);
  return heading.map((_, place) => _between(column(0), column(place + 1), down));
}

/** Linear between rows, in the next smaller column. */
function _look_up(table, down, across) {
  return _row(table, down)[table[0].slice(1).filter((column) => column <= across).length];
}

/** Linear between rows and between columns. */
function _interpolated(table, down, across) {
  return _between(table[0], _row(table, down), across);
}

function _sum(clause, terms) {
  _require(clause, terms.length > 0, "a sum needs at least one term");
  const checked = terms.map((term) => _checked(clause, "a term", term, term >= 0, "0 or more"));
  return checked.reduce((sum, term) => sum + term);
}

/**
 * A number in another of the UNITS, decibels too. It is cut to 15 figures, so that a value which is
 * on a boundary in one unit stays on it in the other.
 */
${export}function convert(value, from, to) {
  const [source, target] = [from, to].map((name) => (Object.hasOwn(UNITS, name) ? UNITS[name] : {}));
  const plain = [from, to].includes("1") && [source.dimension, target.dimension].includes("gain");
  const alike = source.dimension && source.dimension === target.dimension;
  if (!(alike || plain) || (from === "%" && to === "dB")) {
    throw new RangeError(`$${from} cannot be converted to $${to}.`);
  }
  const factor = source.scale / target.scale;
  let result;
  if (source.decibels && target.decibels) {
    result = value + source.offset - target.offset + target.decibels * Math.log10(factor);
  } else {
    const linear = (source.decibels ? 10 ** ((value + source.offset) / source.decibels) : value) * factor;
    result = target.decibels ? target.decibels * Math.log10(linear) - target.offset : linear;
  }
  if (!Number.isFinite(value) || !Number.isFinite(result)) {
    throw new RangeError(`$${value} $${from} has no value in $${to}.`);
  }
  return from === to ? value : Number(result.toPrecision(15));
}
""")

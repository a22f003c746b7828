"""One printed equation: `trials` lay the catalogue on it, `matching` compares values, and `decisions` follow."""

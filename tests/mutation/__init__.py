"""The mutation run: `python -m tests.mutation [MODULE]...`. It is run by hand, not in CI."""

"""Prints formulas as code: Python for floats, NumPy, stand-alone Python and JavaScript, and spreadsheet cells."""

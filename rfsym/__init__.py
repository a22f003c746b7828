"""RF-exposure compliance from formulas that are each defined once."""

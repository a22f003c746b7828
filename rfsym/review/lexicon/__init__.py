"""The words and signs of reports: one table each of numbers, units, markup, quantities and conditions."""

"""What is checked besides single figures: printed formulas, copied tables, conclusions and the method."""

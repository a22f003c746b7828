"""Copied tables: `ranges` has those with a row for each band, `grids` those by frequency and distance."""

"""One decision for each figure, as data, and then its words."""

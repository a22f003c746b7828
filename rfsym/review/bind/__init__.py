"""For each figure, the inputs and relations by which the outline allows it to have been worked out."""

"""What the commands print on a terminal. Each view fits 80 columns."""

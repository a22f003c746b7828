"""Results in, files out. Computes nothing."""

"""The public calls, and the results that can write themselves to files."""

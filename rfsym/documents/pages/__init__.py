"""What the pages of an appendix say, and whether a file still says it."""

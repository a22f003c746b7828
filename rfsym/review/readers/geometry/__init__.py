"""From glyphs and rules on a page, of a PDF or a scan, to lines, equations and tables."""
